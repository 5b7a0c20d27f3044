using McDsl.Engine;
using McDsl.Simd;

namespace McDsl.Sampling;

/// <summary>
/// Chooses the points at which the model is evaluated. This class draws them independently. Once planned, a design is
/// shared by all threads, so whatever changes belongs to the <see cref="Batch"/>.
/// </summary>
internal class Design
{
    public BlockLayout Layout { get; } = new();

    public SampleStructure Structure { get; protected set; }

    /// <summary>
    /// Lays out up to <paramref name="budget"/> samples in series of whole <paramref name="unit"/>s. The first are short,
    /// so that an error target can stop an expensive model early.
    /// </summary>
    public void PlanIndependent(long budget, long unit = 1)
    {
        Layout.Clear();
        for (int size = 64; size <= Block.MostSamples; size *= 2)
        {
            long length = Math.Max(1, size / unit) * unit;
            long wanted = size == 64 ? 4 : size < Block.MostSamples ? 2 : long.MaxValue;
            long fitting = (budget - Layout.Samples) / length;
            Layout.Add(Math.Min(wanted, fitting), length);
            if (fitting < wanted)
            {
                break;
            }
        }

        Layout.Add(1, (budget - Layout.Samples) / unit * unit);
    }

    /// <summary>Fills a batch's columns, and the same rows of the block's weights.</summary>
    public virtual void Fill(Batch batch, BlockValues values)
    {
        Span<double> logWeights = values.LogWeights.Slice(batch.Start, batch.Rows);
        Span<double> logVolumes = values.LogVolumes.Slice(batch.Start, batch.Rows);
        if (batch.Inputs.IsBiased)
        {
            logWeights.Clear();
        }

        if (batch.Inputs.IsIntegrated)
        {
            logVolumes.Clear();
        }

        foreach (Input input in batch.Inputs.Drawn)
        {
            for (int element = 0; element < input.Count; element++)
            {
                Span<double> column = batch.Column(input.FirstColumn + element);
                Draw(batch, input, element, column);
                if (input.IsBiased)
                {
                    Reweight(input, element, column, logWeights);
                }

                if (input.IsIntegrated)
                {
                    input.Law.AddLogDensity(column, -1, logVolumes);
                }
            }
        }
    }

    /// <summary>Fills one column with values that each follow the input's <see cref="Input.Source"/>.</summary>
    protected virtual void Draw(Batch batch, Input input, int element, Span<double> column) =>
        input.Source.Draw(ref batch.StreamOf(input, element), column);

    /// <summary>Turns draws from the source into draws from the biasing density w, and adds log f − log w.</summary>
    private static void Reweight(Input input, int element, Span<double> column, Span<double> logWeights)
    {
        input.Source.AddLogDensity(column, -1, logWeights);
        Columns.Affine(column, input.OffsetOf(element), input.Factor);
        if (input.Factor != 1)
        {
            Columns.Affine(logWeights, Math.Log(input.Factor), 1);
        }

        input.Law.AddLogDensity(column, 1, logWeights);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// Chooses the points at which the model is evaluated. This class draws them independently, or in antithetic pairs.
/// Once planned, a design is shared by all threads, so whatever changes belongs to the <see cref="Batch"/>.
/// </summary>
internal class Design
{
    public BlockLayout Layout { get; } = new();

    public SampleStructure Structure { get; protected set; }

    /// <summary>How many successive samples are worth one independent sample.</summary>
    public virtual double AutocorrelationTime => 1;

    /// <summary>Whether any of a block's samples can be evaluated without the ones before them.</summary>
    public virtual bool MaySliceBlocks => true;

    /// <summary>Whether its replicates err more to one side when the output is skewed.</summary>
    public virtual bool HasSkewedReplicates => Structure.Replicates > 0;

    /// <summary>Whether it moves the draws to fit their law, so that an error does not show what they met.</summary>
    public virtual bool MovesDraws => false;

    /// <summary>How many independent values, or pairs of values, each input takes in some samples.</summary>
    public virtual long DrawsOfEachInput(long samples) => Structure.Paired ? samples / 2 : samples;

    /// <summary>The strata of equal probability that share out an input's values evenly, after some samples.</summary>
    public virtual long StrataOf(Input input, long samples) => input.Strata;

    /// <summary>Adds to what all figures of a run share whatever only the design knows.</summary>
    public virtual Estimate Amend(in Estimate blank) => blank;

    /// <summary>Sets the layout and the structure.</summary>
    /// <exception cref="ArgumentException">An input or the budget does not suit the design.</exception>
    public virtual void Plan(in DesignRequest request)
    {
        RequireQuantiles(request, "[Antithetic]", all: request.Method.Paired);
        if (request.Units == 0)
        {
            throw request.TooFewSamples("[Antithetic]", 2);
        }

        Structure = new(request.Method.Paired);
        PlanIndependent(request.Budget, Structure.Group);
    }

    /// <summary>
    /// Lays out up to <paramref name="budget"/> samples in series of whole <paramref name="unit"/>s. The first are
    /// short, so that an error target can stop an expensive model early.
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
    [MethodImpl(Lanes.Hot)]
    public virtual void Fill(Batch batch, BlockValues values)
    {
        using AmbientCancellation.Scope scope = AmbientCancellation.Enter(batch.Cancellation);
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
                batch.Cancellation.ThrowIfCancellationRequested();
                Span<double> column = batch.Column(input.FirstColumn + element);
                Draw(batch, input, element, column);
                if (input.IsBiased && input.Joint is null)
                {
                    input.Reweight(element, column, logWeights);
                }

                if (input.IsIntegrated && input.Joint is null)
                {
                    input.Law.AddLogDensity(column, -1, logVolumes);
                }
            }
        }

        foreach (JointLaw joint in batch.Inputs.Joints)
        {
            joint.Apply(batch, logWeights, logVolumes);
        }
    }

    /// <summary>Requires a quantile function of every input that is drawn, or only of those with strata.</summary>
    protected static void RequireQuantiles(in DesignRequest request, string design, bool all = true)
    {
        foreach (Input input in request.Inputs.Drawn)
        {
            if (all || input.Strata > 1)
            {
                input.RequireQuantile(input.Source, design);
            }
        }
    }

    /// <summary>Fills one column with values that each follow the input's <see cref="Input.Source"/>.</summary>
    [MethodImpl(Lanes.EachBlock)]
    protected virtual void Draw(Batch batch, Input input, int element, Span<double> column) =>
        DrawIndependent(ref batch.StreamOf(input, element), input.Source, column);

    [MethodImpl(Lanes.EachBlock)]
    protected void DrawIndependent(ref RandomStream stream, Distribution law, Span<double> column)
    {
        if (!Structure.Paired)
        {
            law.Draw(ref stream, column);
        }
        else if (law.IsFromNormal)
        {
            stream.NextNormal(column[..(column.Length / 2)]);
            Pairs.Mirror(column);
            law.FromNormals(column);
        }
        else
        {
            stream.NextTails(column[..(column.Length / 2)]);
            Pairs.Mirror(column);
            law.Invert(column);
        }
    }
}

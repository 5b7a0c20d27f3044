using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>
/// One block of points that the search has chosen, between the evaluations made and those still to come.
/// </summary>
internal sealed class ProbeDesign : ScoreDesign
{
    private List<Point> _points = [];
    private int _first;

    /// <summary>The inputs' values at a point, by name.</summary>
    public static OrderedDictionary<string, double> ValuesAt(Point point, InputSet inputs)
    {
        (var design, var batch, var block) = (new ProbeDesign(), new Batch(), new BlockValues());
        design.Load([point], 0, 1, 0, 1);
        batch.Rent(inputs, 0);
        block.Rent(0);
        batch.StepToward(design.Layout[0], 0);
        design.Fill(batch, block);
        OrderedDictionary<string, double> values = [];
        foreach (Input input in inputs.Drawn)
        {
            for (int element = 0; element < input.Count && input.Source.HasQuantile; element++)
            {
                values[input.NameOf(element)] = batch.At(input.FirstColumn + element, 0);
            }
        }

        batch.Return();
        block.Return();
        return values;
    }

    public void Load(List<Point> points, int first, int count, long spent, long budget)
    {
        (_points, _first) = (points, first);
        StartAfter(spent);
        Layout.Add(1, count);
        Layout.Add(1, budget - spent - count);
    }

    protected override void Place(in Grid points, in Block block, int first, Span<double> logWeights)
    {
        logWeights[..points.Rows].Clear();
        for (int row = 0; row < points.Rows; row++)
        {
            points.Write(row, _points[Math.Min(_first + first + row, _points.Count - 1)].Z);
        }
    }
}

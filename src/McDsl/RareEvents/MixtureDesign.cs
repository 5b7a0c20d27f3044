using McDsl.Designs;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// The final samples: independent scrambles of Sobol points, drawn from a density that no longer changes.
/// </summary>
internal sealed class MixtureDesign : ScoreDesign
{
    private readonly Mixture _mixture;
    private readonly StreamKey _key;
    private readonly int _firstStage;

    /// <param name="mixture">The density.</param>
    /// <param name="spent">The evaluations that the search made.</param>
    /// <param name="request">With the budget that is left.</param>
    public MixtureDesign(Mixture mixture, long spent, in DesignRequest request)
    {
        (_mixture, _key, _firstStage) = (mixture, request.Inputs.Key.With(-1), spent > 0 ? 1 : 0);
        var doublings = new BlockLayout();
        SobolDesign.PlanDoublings(doublings, request, out int replicates);
        Structure = new(Replicates: replicates);
        StartAfter(spent);
        for (int stage = 0; Layout.Samples < spent + doublings.Samples; stage++)
        {
            Layout.Add(replicates, doublings.SeriesLength(stage), takesTurns: true);
        }
    }

    public Point PointAt(long block, int row, int dimensions)
    {
        var grid = new Grid(new double[dimensions * Grid.Step], Grid.Step, Grid.Step, dimensions);
        Place(grid, Layout[block], row & -Grid.Step, new double[Grid.Step]);
        double[] z = new double[dimensions];
        grid.Read(row % Grid.Step, z);
        return new(z);
    }

    protected override void Place(in Grid points, in Block block, int first, Span<double> logWeights)
    {
        long before = block.Stage <= _firstStage ? 0 : Layout.SeriesLength(block.Stage);
        _mixture.Fill(points, _key.With(block.Series), before + block.Offset + first, logWeights);
    }
}

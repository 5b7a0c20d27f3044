using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// Tallies an output in cells that divide a histogram's bins. Further edges follow the pilot's quantiles, so that the
/// distribution function is sharp wherever there is mass, whatever the bins are.
/// </summary>
internal sealed class HistogramReducer(SamplePlan plan, HistogramRange range, bool isFirstRelease = false)
    : TallyReducer(plan)
{
    private double[] _edges = [];

    public override int PilotSamples => 8192;

    public override void Calibrate(Pilot pilot)
    {
        var curve = RankCurve.Of(pilot);
        _edges = range.Edges(curve, byWeight: Plan.Weighting == Weighting.SelfNormalized);
        List<double> edges = [.. Enumerable.Range(0, _edges.Length).Select(CellEdge)];

        // Interpolation errs by the square of a cell's width, and sampling by one over the root of the samples.
        int knots = (int)Math.Clamp(5 * Math.Sqrt(Math.Sqrt(Plan.Design.Layout.Samples)), 128, 512);
        for (int i = 0; i <= knots; i++)
        {
            // This cubic crowds the edges toward both ends, where the error of a probability is small.
            double u = (double)i / knots;
            curve.AddEdge(edges, (curve.Count - 1) * u * u * (3 - (2 * u)));
        }

        foreach (bool upper in (bool[])[false, true])
        {
            AddTailEdges(edges, curve, upper, knots / 4);
            curve.AddOuterEdges(edges, upper, growth: 1.5);
        }

        Grid = new TallyGrid(Plan, edges, pilot.SafeUnit(0, curve.Unit), keepsSlotMoments: false);
    }

    /// <summary>
    /// An error target applies to every bin's density, and to the distribution function about its middle.
    /// </summary>
    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        var tally = new Tally(Grid, summary, 0);
        if (tally.IsEmpty)
        {
            return tally.Blank.Unknown();
        }

        // Bins with no samples would keep a biased run from ever ending, as their interval does not shrink.
        Estimate[] filled = [.. Densities(tally).Where(bin => bin.Value > 0)];
        Estimate middle = CdfCurve.Middle(tally);
        return filled.Length == 0 ? middle : Plan.Hardest(Intervals.Envelope(filled), middle);
    }

    public HistogramEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output)
    {
        var tally = new Tally(Grid, summary, ending);
        return new()
        {
            Output = output,
            Edges = [.. _edges],
            Density = [.. Densities(tally)],
            Below = Probability(tally, 0, CellAfter(0)),
            Above = Probability(tally, CellAfter(range.Bins), Grid.Cells),
            CdfPoints = [.. CdfCurve.Of(tally, isFirstRelease ? 1 : CdfCurve.MostChords)],
        };
    }

    /// <summary>
    /// The pilot has too few samples in a tail to place its edges. They go out by slowly growing steps, measured by the
    /// distance over which the tail's probability falls by e; and likewise in the log, if the tail is far from linear.
    /// </summary>
    private static void AddTailEdges(List<double> edges, RankCurve curve, bool upper, int count)
    {
        double At(double share) => curve.ValueAt((upper ? 1 - share : share) * (curve.Count - 1));
        (double start, double further) = (At(0.01), At(0.01 / Math.E));
        double ratio = further / start, logStep = Repeatable.Log(ratio);
        double distance = 0, step = 6.0 / count;
        for (int i = 0; i < count; i++, step *= 1 + (5.0 / count))
        {
            distance += step;
            edges.Add(start + (distance * (further - start)));
            edges.Add(Math.Abs(logStep) > 0.3 ? start * Repeatable.Exp(distance * logStep) : start);
        }
    }

    private static Estimate Probability(Tally tally, int firstCell, int endCell)
    {
        var sum = new TallySum(tally);
        for (int cell = firstCell; cell < endCell; cell++)
        {
            sum.Add(cell);
        }

        return tally.IsEmpty ? tally.Blank.Unknown().Clamp(0, 1) : sum.Probability();
    }

    private IEnumerable<Estimate> Densities(Tally tally) => Enumerable.Range(0, range.Bins).Select(bin =>
        Probability(tally, CellAfter(bin), CellAfter(bin + 1)).Affine(0, 1 / (_edges[bin + 1] - _edges[bin])));

    /// <summary>A bin holds its lower edge, and the last its upper too; but a cell holds only its upper.</summary>
    private double CellEdge(int edge) => edge < range.Bins ? Math.BitDecrement(_edges[edge]) : _edges[edge];

    private int CellAfter(int edge) => Grid.CellOf(CellEdge(edge)) + 1;
}

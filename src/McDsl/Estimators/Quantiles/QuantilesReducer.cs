namespace McDsl.Estimators;

/// <summary>
/// Tallies an output in cells that are fine around each quantile and coarse elsewhere. Each pass is many times as long
/// as all before it, and begins by narrowing the fine cells to where the quantile can still be. So a cell stays about a
/// standard error wide however long the run is, and interpolating within it errs by far less.
/// </summary>
internal sealed class QuantilesReducer(SamplePlan plan, double[] probabilities, bool isFirstRelease = false)
    : TallyReducer(plan)
{
    private const int Growth = 16;

    // A quantile leaves its window with a probability of 2e-9, or 2e-5 if antithetic pairs double the variance. Even
    // then the interval holds: it takes in the whole coarse cell.
    private const double WindowErrors = 6;
    private const double WindowSamples = 8;
    private const int CellsPerWindow = 48;
    private const int MostFineCells = 1024;
    private const double FarSamples = 200;

    public override int PilotSamples => 4096;

    public override void Calibrate(Pilot pilot)
    {
        var curve = RankCurve.Of(pilot);
        Grid = new TallyGrid(Plan, Edges(curve), pilot.SafeUnit(0, curve.Unit), keepsSlotMoments: true);
    }

    public override long NextRefinement(long samples) =>
        Plan.Design.Layout.Samples / samples < 2 * Growth ? long.MaxValue : samples * Growth;

    public override double[] Refine(double[] summary)
    {
        var tally = new Tally(Grid, summary, 0);
        Grid = new TallyGrid(Plan, Edges(RankCurve.Of(tally)), Grid.Unit, keepsSlotMoments: true);
        return Regridding.Move(tally, Grid);
    }

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        var tally = new Tally(Grid, summary, 0);
        return Plan.Hardest([.. probabilities.Select(p => new QuantileFit(tally, p, isFirstRelease).Quantile)]);
    }

    public QuantilesEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output)
    {
        var tally = new Tally(Grid, summary, ending);
        QuantileFit[] fits = [.. probabilities.Select(p => new QuantileFit(tally, p, isFirstRelease))];
        return new()
        {
            Output = output,
            Probabilities = [.. probabilities],
            Quantiles = [.. InOrder([.. fits.Select(fit => fit.Quantile)])],
            TailMeans = [.. fits.Select(fit => fit.TailMean())],
        };
    }

    /// <summary>
    /// Likelihood ratios need not sum to 1, so quantiles that are counted from opposite ends can cross. The less
    /// certain of two then moves to the other.
    /// </summary>
    private Estimate[] InOrder(Estimate[] quantiles)
    {
        int[] bestFirst = [.. Enumerable.Range(0, quantiles.Length).OrderBy(i => quantiles[i].StandardError)];
        for (int place = 1; place < bestFirst.Length; place++)
        {
            int index = bestFirst[place];
            (Estimate quantile, double value) = (quantiles[index], quantiles[index].Value);
            foreach (int better in bestFirst.AsSpan(0, place))
            {
                value = probabilities[index] < probabilities[better]
                    ? Math.Min(value, quantiles[better].Value)
                    : Math.Max(value, quantiles[better].Value);
            }

            quantiles[index] = double.IsNaN(value) ? quantile : quantile with
            {
                Value = value,
                Lower = Math.Min(value, quantile.Lower),
                Upper = Math.Max(value, quantile.Upper),
            };
        }

        return quantiles;
    }

    private List<double> Edges(RankCurve curve)
    {
        List<double> edges = [];
        int cells = Math.Min(CellsPerWindow, MostFineCells / probabilities.Length);
        foreach (double p in probabilities)
        {
            bool upper = p >= 0.5;
            double Rank(double fromEnd) => Math.Max(0, upper ? curve.Count - 1 - fromEnd : fromEnd);
            (double near, double far) = Window(curve, upper, upper ? 1 - p : p);
            for (int i = 0; i <= cells; i++)
            {
                // The error of a count grows as its root, so equal steps in the root are equal in standard errors.
                double root = Math.Sqrt(near) + ((Math.Sqrt(far) - Math.Sqrt(near)) * i / cells);
                curve.AddEdge(edges, Rank(root * root));
            }

            // The quantile may lie beyond all samples so far.
            if (curve.ValueAt(Rank(near)) == (upper ? curve.Greatest : curve.Least))
            {
                curve.AddOuterEdges(edges, upper, growth: 1.3);
            }

            if (curve.ValueAt(Rank(far)) == (upper ? curve.Least : curve.Greatest))
            {
                curve.AddOuterEdges(edges, !upper, growth: 1.3);
            }
        }

        foreach (bool upper in Plan.IsWeighted ? probabilities.Select(p => p >= 0.5).Distinct() : [])
        {
            AddFarEdges(edges, curve, upper);
        }

        return edges;
    }

    /// <summary>Cells of few samples far out in a tail show whether a few weights make up its error.</summary>
    private static void AddFarEdges(List<double> edges, RankCurve curve, bool upper)
    {
        curve.AddOuterEdges(edges, upper, growth: 1.3);
        for (double fromEnd = 2; fromEnd < Math.Min(FarSamples, curve.Count / 2); fromEnd *= 3)
        {
            curve.AddEdge(edges, upper ? curve.Count - 1 - fromEnd : fromEnd);
        }
    }

    /// <summary>The ranks, counted from one end, between which a tail of some probability may begin.</summary>
    private (double Near, double Far) Window(RankCurve curve, bool upper, double tail)
    {
        double allSquares = 0, weight = 0, squares = 0, rank = 0, near = 0;
        foreach (Clump clump in curve.Clumps)
        {
            allSquares += clump.Squares;
        }

        bool hasBegun = false;

        // Likelihood ratios beyond the tail do not enter its estimate; other weights do, through their sum.
        double share = Plan.Weighting == Weighting.Ratios ? 0 : tail;
        for (int i = 0; i < curve.Clumps.Length; i++)
        {
            Clump clump = curve.Clumps[upper ? ^(i + 1) : i];
            (weight, squares, rank) = (weight + clump.Weight, squares + clump.Squares, rank + clump.Count);
            double error = Math.Sqrt(((1 - (2 * share)) * squares) + (share * share * allSquares));
            error *= Math.Sqrt(Plan.Design.AutocorrelationTime);
            double excess = weight - (tail * curve.Whole);

            // One cell serves a tied value, so the window needs only the near end of the last and the far end of the
            // first.
            double ties = clump.Least == clump.Greatest ? clump.Count - 1 : 0;
            if (excess > WindowErrors * error)
            {
                rank -= ties;
                break;
            }

            near = excess < -WindowErrors * error ? rank : hasBegun ? near : near + ties;
            hasBegun = excess >= -WindowErrors * error;
        }

        return (Math.Max(0, near - WindowSamples), Math.Min(curve.Count, rank + WindowSamples));
    }
}

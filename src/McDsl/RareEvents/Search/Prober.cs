using McDsl.Execution;
using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>
/// Evaluates the model at the search's points, each block as a pass of the scheduler, and keeps its budget.
/// </summary>
internal sealed class Prober
{
    /// <summary>Below this, each stage takes a larger share of the plan so as to have enough points.</summary>
    public const int TightPlan = 20_000;

    private const int UsualPlan = 50_000;
    private const int LargestPlan = 200_000;
    private const int SmallestPlan = 500;

    // Bounds the memory that the search's points take, to some hundreds of megabytes.
    private const long MostScores = 100_000_000;

    // The rest is for the final samples, whose error this raises by a factor of up to 1.8.
    private const double MostOfPlan = 0.7;

    // Regions are traced out of the whole budget, since the final samples are worth nothing while some are missing.
    // These shares end the traces, the probes, and then the pilots and the failure modes.
    private const double MostForTraces = 0.78;
    private const double MostForProbes = 0.82;
    private const double MostWithRegions = 0.86;
    private const int MostPlansForRegions = 4;

    // An error target this loose, with so few inputs, needs few final samples, and so gets a smaller search. Tuned.
    private const double LooseTarget = 0.05;
    private const int MostDimensionsForLoose = 10;

    // The share of a time limit that is planned for, since the quickest pass understates the cost.
    private const double TimeShare = 0.8;

    private readonly Call _call;
    private readonly Scheduler _scheduler;
    private readonly ProbeDesign _design = new();
    private readonly ProbeReducer _reducer;
    private bool _tracesRegions;
    private double _secondsEach = double.PositiveInfinity;

    public Prober(Call call, Scheduler scheduler, bool isProbability)
    {
        MostPossible = isProbability ? 1 : double.PositiveInfinity;
        (_call, _scheduler, _reducer) = (call, scheduler, new ProbeReducer(call.Plan.Options.HasTimeLimit));
        long most = !call.Plan.Options.HasErrorTarget ? LargestPlan
            : call.Plan.Options.RelativeError >= LooseTarget && Dimensions <= MostDimensionsForLoose ? UsualPlan / 4
            : UsualPlan;
        most = Math.Min(most, Math.Max(SmallestPlan, MostScores / Dimensions));
        Plan = FullPlan = (int)Math.Min(call.Plan.Options.Budget, most);
        Random = new SearchRandom(call.Inputs.Key.With(-2));
    }

    public InputSet Inputs => _call.Inputs;

    public int Dimensions => Inputs.Columns;

    /// <summary>Whether there are so few that points alone can cover the space, with no gradient.</summary>
    public bool HasFewDimensions => Dimensions < RegionSearch.FewestDimensions;

    public SearchRandom Random { get; }

    /// <summary>
    /// The size of run that the search is scaled to. It shrinks if a time limit will not allow so many.
    /// </summary>
    public int Plan { get; private set; }

    /// <summary>The plan that the run's options give, before any time limit.</summary>
    public int FullPlan { get; }

    public int Spent { get; set; }

    /// <summary>How many more evaluations the search may make. The rest are for the final estimate.</summary>
    public int Left => Math.Max(0, (int)(_tracesRegions ? MostWithRegions * Affordable : MostOfPlan * Plan) - Spent);

    /// <summary>The count of evaluations at which no more regions are traced.</summary>
    public int EndOfTraces => (int)(MostForTraces * Affordable) - TracedRegions.MostCost;

    /// <summary>The count at which it no longer checks whether any are left.</summary>
    public int EndOfProbes => (int)(MostForProbes * Affordable);

    /// <summary>The most that the answer can be.</summary>
    public double MostPossible { get; }

    public int Modes { get; set; } = Runtime.Margins.MostModes;

    /// <summary>Whether a time limit has changed the search's course.</summary>
    public bool WasHurried { get; private set; }

    /// <summary>What to report as progress, and as the result if time runs out.</summary>
    public Estimate Interim { get; set; }

    private long Affordable => WasHurried ? Plan : Math.Min(_call.Plan.Options.Budget, MostPlansForRegions * Plan);

    /// <summary>Refuses a model so wide that some points of it would not fit in memory.</summary>
    public void RequireMemory(int points) =>
        MemoryLimit.Require(Inputs, "[AutoBias]", (double)sizeof(double) * Dimensions * points);

    /// <summary>Lets the search go beyond its usual share, to trace regions.</summary>
    public void AllowRegions() => _tracesRegions = true;

    /// <summary>Sets <see cref="Interim"/>.</summary>
    public void SetInterim(double value, double lower, double upper) => Interim = new()
    {
        Value = Math.Min(value, upper),
        StandardError = (upper - lower) / 4,
        Lower = lower,
        Upper = upper,
        Confidence = _call.Plan.Options.Level,
        Warnings = EstimateWarnings.FewHits,
    };

    /// <summary>A share of the plan, within bounds and within what is left.</summary>
    public int Allow(double share, int least = 0, int most = int.MaxValue) =>
        Math.Min(Left, Math.Clamp((int)(share * Plan), least, most));

    /// <summary>Where the model throws, no mode says anything.</summary>
    public Readings Margins(List<Point> points)
    {
        double[] columns = Evaluate(points, Modes, forgives: true);
        return new(columns, points.Count, Modes);
    }

    /// <summary>The kernel's own outputs, which are NaN where it throws.</summary>
    public double[] Outputs(List<Point> points) => Evaluate(points, 0, forgives: true);

    /// <summary>Evaluates a point as any other run would, so that a failure there ends the run.</summary>
    public void EvaluateStrictly(Point point) => Evaluate([point], 0, forgives: false);

    private double[] Evaluate(List<Point> points, int modes, bool forgives)
    {
        double[] columns = new double[points.Count * Math.Max(1, 2 * modes)];
        for (int first = 0, count; first < points.Count; first += count)
        {
            count = Math.Min(Spent == 0 ? (points.Count + 1) / 2 : Block.MostSamples, points.Count - first);
            _design.Load(points, first, count, Spent, _call.Plan.Options.Budget);
            _reducer.Load(count, modes, forgives);
            _reducer.Interim = Interim with { Samples = Spent };
            Estimate ending = _scheduler.Execute(_design, _reducer, new(_design.FirstBlock, _design.FirstBlock + 1));
            if (_scheduler.HasEnded)
            {
                throw new OutOfTimeException(ending);
            }

            ReadOnlySpan<double> summary = _scheduler.Summary;
            for (int column = 0; column < _reducer.Columns; column++)
            {
                summary.Slice(ProbeReducer.HeadLength + (column * count), count)
                    .CopyTo(columns.AsSpan((column * points.Count) + first));
            }

            FitToTimeLimit(summary[1] / count, isFirst: Spent == 0);
            Spent += count;
        }

        return columns;
    }

    /// <summary>Goes by the quickest pass after the first, since the others may have waited for the compiler.</summary>
    private void FitToTimeLimit(double secondsEach, bool isFirst)
    {
        if (secondsEach > 0 && !isFirst && _call.Plan.Options.HasTimeLimit)
        {
            _secondsEach = Math.Min(_secondsEach, secondsEach);
            double affordable = _call.Plan.Options.TimeLimit!.Value.TotalSeconds / _secondsEach;
            Plan = (int)Math.Min(FullPlan, Math.Max(SmallestPlan, TimeShare * affordable));
            WasHurried |= Plan < FullPlan;
        }
    }

    /// <summary>Leaves the search from wherever the time limit finds it.</summary>
    internal sealed class OutOfTimeException(Estimate ending) : Exception
    {
        public Estimate Ending => ending;
    }
}

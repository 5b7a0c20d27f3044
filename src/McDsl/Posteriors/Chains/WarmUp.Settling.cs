namespace McDsl.Posteriors;

// At the posterior: the population settles, and the proposal is fitted to it.
internal sealed partial class WarmUp
{
    private const int MostShortStages = 160;
    private const int MostPooled = 4096;

    // Warm-up takes at least this share of the expected evaluations, or the second once independence proposals are
    // accepted at the third rate. More gives a better proposal, and fewer draws. Tuned.
    private const double LeastShare = 0.3;
    private const double LeastShareOfGoodFit = 0.15;
    private const double GoodIndependentRate = 0.65;

    // A pooled stage counts as its decorrelation plus the first, over the second, in independent populations. Counting
    // more lets the mixture overfit. Tuned.
    private const double PooledFloor = 0.1;
    private const double PooledDiscount = 1.5;

    private readonly List<(Population Members, double Decorrelation)> _settled = [];

    /// <summary>The latest populations at the posterior, together.</summary>
    public Population Pool { get; private set; }

    /// <summary>How many of the pool's points are worth one independent point.</summary>
    public double Redundancy { get; private set; } = 1;

    /// <summary>The population, even while a stage runs other points.</summary>
    public Population Members => _members;

    private PointCluster[] Known => [.. _clusters, .. _tails];

    /// <summary>
    /// The moves to keep, and where the chains start: all over the population, and at the member that an independence
    /// proposal is least likely to take away, so that R-hat shows if chains stick there.
    /// </summary>
    public (Moves Moves, Population Starts) Finish()
    {
        Moves moves = _kept ?? (Moves.Power > 0 ? Moves with { Power = 1, OverallPower = 1 } : Moves);
        moves = _firstSearch is null && moves.Power > 0 ? moves with { Shares = _tuner.FinalShares } : moves;
        double[] logWeights = moves.Proposal.LogWeights(_members);
        int[] picks = [.. Enumerable.Range(0, _plan.Chains).Select(chain => chain * _members.Count / _plan.Chains)];
        picks[0] = Enumerable.Range(0, _members.Count).MaxBy(member => logWeights[member]);
        return (moves, _members.Pick(picks));
    }

    private void Settle(Population end)
    {
        _settled.RemoveAll(_ => _drift.IsClimbing);
        bool isExact = WeighPeaks(end);
        (Pool, Redundancy) = Refit(end);
        (Start, _members, Moves) = (end, end, Tuned(1, 1));
        Steps = _drift.IsClimbing && _stages < MostShortStages ? 2 : LongerSteps();
        if (_firstSearch is not null)
        {
            SearchAsFirstRelease();
        }

        // A proposal that fits poorly goes on improving while the population finds the rest of the target.
        if (isExact || (_settled.Count >= 4 && _settled.Sum(stage => stage.Decorrelation) >= 3
            && _used >= (_tuner.IndependentRate > GoodIndependentRate ? LeastShareOfGoodFit : LeastShare)
                * _plan.Expected))
        {
            Steps = 0;
        }
    }

    /// <summary>Fits the clusters to the later half of the settled stages.</summary>
    private (Population Pool, double Redundancy) Refit(Population end)
    {
        _settled.Add((end, _drift.Decorrelation));
        var recent = _settled.TakeLast(Math.Clamp(MostPooled / end.Count, 1, (_settled.Count + 2) / 2)).ToList();
        var pool = Population.Join([.. recent.Select(stage => stage.Members)]);
        double effectiveSize = _effectiveSize
            + (end.Count * recent.Skip(1).Sum(stage => (stage.Decorrelation + PooledFloor) / PooledDiscount));
        var weights = new double[pool.Stride];
        weights.AsSpan(0, pool.Count).Fill(1.0 / pool.Count);
        _clusters = new MixtureFit(pool, weights, effectiveSize).Improve(_clusters);
        return (pool, 2 * pool.Count / effectiveSize);
    }

    /// <summary>A stage is at least a tenth of all before it, so that even a very long warm-up has few.</summary>
    private long LongerSteps() =>
        Math.Max(
            Math.Min(StepsToDecorrelate(), Math.Max(3, _plan.Expected / 25 / _members.Count)),
            _used / 10 / _members.Count);
}

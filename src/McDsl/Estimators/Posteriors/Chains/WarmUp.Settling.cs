namespace McDsl.Estimators.Posteriors;

// At the posterior: the population settles, and scouts look for lost modes.
internal sealed partial class WarmUp
{
    private const int MostShortStages = 160;
    private const int MostPooled = 4096;

    private readonly List<(Population Members, double Renewal)> _settled = [];
    private bool _hasScouted;

    // The moves for the posterior itself, while a stage runs others.
    private Moves? _kept;

    /// <summary>The latest populations at the posterior, together.</summary>
    public Population Pool { get; private set; }

    /// <summary>How many of the pool's points are worth one independent point.</summary>
    public double Redundancy { get; private set; } = 1;

    private PointCluster[] Known => [.. _clusters, .. _tails];

    /// <summary>
    /// The moves to keep, and where the chains start: all over the population, and at the member that a jump is least
    /// likely to take away, so that a trap shows.
    /// </summary>
    public (Moves Moves, Population Starts) Finish()
    {
        Moves moves = _kept ?? (Moves.Power > 0 ? Moves with { Power = 1, Flatness = 1 } : Moves);
        double[] thinness = moves.Proposal.Thinness(_members);
        int[] picks = [.. Enumerable.Range(0, _plan.Chains).Select(chain => chain * _members.Count / _plan.Chains)];
        picks[0] = Enumerable.Range(0, _members.Count).MaxBy(member => thinness[member]);
        return (moves, _members.Pick(picks));
    }

    private void Settle(Population end)
    {
        _settled.RemoveAll(_ => _drift.IsClimbing);
        (Pool, Redundancy) = Refit(end);
        (Start, _members, Moves) = (end, end, Tuned(1, 1));
        Steps = _drift.IsClimbing && _stages < MostShortStages ? 2 : LongerSteps();
        if (_settled.Count == 2 && !_hasScouted && _scouting.Suspects(Known) is { } suspects)
        {
            (_kept, _next, Start, Steps) = (Moves, Climb, suspects, Scouting.HomingSteps);
            Proposal nearest = new(Known, priorShare: 0);
            Moves = Moves with { Proposal = nearest, Shares = Moves.Only(Move.Walk), Errand = Errand.Homing };
        }

        // A proposal that fits poorly goes on improving while the population finds the rest of the target.
        if (_settled.Count >= 4 && _settled.Sum(stage => stage.Renewal) >= 3
            && _used >= (_tuner.JumpRate > 0.65 ? 0.15 : 0.3) * _plan.Expected)
        {
            Steps = 0;
        }
    }

    private void Climb(Population homed)
    {
        if (_scouting.Scouts(Start, homed, Known) is var (scouts, steps))
        {
            (_next, Start, Steps) = (Return, scouts, steps);
            PointCluster greatest = _clusters.MaxBy(cluster => cluster.Weight);
            Moves = Moves with { Proposal = new([greatest]), Errand = Errand.Climbing };
        }
        else
        {
            Resume(hasFound: false);
        }
    }

    private void Return(Population scouts)
    {
        (PointCluster[] found, _members) = Scouting.Settle(scouts, Moves.Proposal.ShapeOf(0), Known, _members);
        _clusters = [.. _clusters, .. found];
        Resume(hasFound: found.Length > 0);
    }

    private void Resume(bool hasFound)
    {
        _hasScouted = !hasFound || _used > _plan.Budget / 4;
        if (hasFound)
        {
            _settled.Clear();
            _drift = Drift.Of(_members, _members, 1);
        }

        (Start, Moves, Steps, _kept, _next) = (_members, Tuned(1, 1), 4, null, Settle);
    }

    /// <summary>Fits the clusters to the later half of the settled stages.</summary>
    private (Population Pool, double Redundancy) Refit(Population end)
    {
        _settled.Add((end, _drift.Renewal));
        var recent = _settled.TakeLast(Math.Clamp(MostPooled / end.Count, 1, (_settled.Count + 2) / 2)).ToList();
        var pool = Population.Join([.. recent.Select(stage => stage.Members)]);
        double worth = _worth + (end.Count * recent.Skip(1).Sum(stage => (stage.Renewal + 0.1) / 1.5));
        var weights = new double[pool.Stride];
        weights.AsSpan(0, pool.Count).Fill(1.0 / pool.Count);
        _clusters = new MixtureFit(pool, weights, worth).Improve(_clusters);
        return (pool, 2 * pool.Count / worth);
    }

    /// <summary>A stage is at least a tenth of all before it, so that even a very long warm-up has few.</summary>
    private long LongerSteps() =>
        Math.Max(
            Math.Min(StepsToRenew(), Math.Max(3, _plan.Expected / 25 / _members.Count)), _used / 10 / _members.Count);
}

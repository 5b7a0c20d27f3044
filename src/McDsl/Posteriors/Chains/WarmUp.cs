using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Brings a population from the inputs' law to the posterior, and tunes the moves on the way. Each stage is a pass, and
/// is planned from how the one before ended. This part searches for points that the likelihood allows, and anneals.
/// </summary>
/// <remarks>
/// The likelihood comes in under a tempered target, which is then cooled. The tempered one's clusters stay in the
/// proposal: they follow a bent ridge further than any member will, and a chain that strayed there would be stuck.
/// In this namespace, "tuned" marks an empirical constant. It has no derivation, and rests on the results of the
/// posterior study alone. Checkpoints of release 0.1.0 replay all but the search for modes, and need the same values.
/// </remarks>
internal sealed partial class WarmUp
{
    // The shares of the expected evaluations by which the likelihood's power, and then the target's, must reach 1.
    // Less makes the powers outrun the weights on a narrow posterior, and more costs draws. Tuned.
    private const double AnnealingShare = 0.3;
    private const double CoolingShare = 0.36;
    private const int MostAnnealingStages = 100;

    // The weight of the tempered target's clusters. More reaches further along a ridge, and is accepted less. Tuned.
    private const double TailShare = 0.12;

    // While no point is allowed, the inputs' own law gets this share of the draws, and the widened one the rest.
    private const double SearchPriorShare = 0.3;

    // Equilibration ends at this share of the budget, since half is kept for the draws.
    private const double EndOfEquilibration = 0.45;

    // A stage aims at this decorrelation. Higher gives longer and fewer stages. The floor bounds their growth. Tuned.
    private const double AimedDecorrelation = 0.8;
    private const double DecorrelationFloor = 0.05;

    private readonly ChainPlan _plan;
    private readonly StreamKey _key;
    private readonly MoveTuner _tuner;
    private readonly ScoreMap _map;
    private Population _members;
    private PointCluster[] _clusters;
    private PointCluster[] _tails = [];
    private Drift _drift;
    private Action<Population> _next;

    // How many independent points the population is worth.
    private double _effectiveSize;
    private long _searched, _used;
    private int _stages;

    public WarmUp(ChainPlan plan, ScoreMap map, int dimensions, int outputs, StreamKey key, bool isFirstRelease)
    {
        (_plan, _map, _key, _tuner, _next) = (plan, map, key, new(dimensions), Search);
        (_firstSearch, _hasSearchedModes) = (isFirstRelease ? new(plan) : null, isFirstRelease);

        // This is about one step of annealing away from the posterior, in any dimension.
        double overallPower = 1 / (1 + (2 / Math.Sqrt(dimensions)));
        Gaussian prior = Gaussian.Of(new double[dimensions], (i, j) => i == j ? 1 / overallPower : 0, isFirstRelease);
        _clusters = [new(1, prior, prior)];
        Pool = Start = _members = new(dimensions, outputs, plan.Particles);
        Start.LogLikelihoods.Fill(double.NegativeInfinity);
        ScoreRange[] ranges = [.. Enumerable.Repeat(ScoreRange.Prior, dimensions)];
        Moves = new(0, overallPower, new(_clusters, isBare: true), Moves.Only(Move.Independent), _tuner.Steps, ranges);
    }

    /// <summary>Where the next stage starts.</summary>
    public Population Start { get; private set; }

    public Moves Moves { get; private set; }

    /// <summary>How many steps the next stage takes, or 0 once warm-up is over.</summary>
    public long Steps { get; private set; } = 1;

    /// <summary>Takes in how a stage ended, and plans the next.</summary>
    public void Learn(Population end, ReadOnlySpan<MoveCounts> counts)
    {
        if (Moves.Power == 0)
        {
            _searched += Steps * end.Count;
        }
        else
        {
            _used += Steps * end.Count;
            _stages += Moves.Purpose == StagePurpose.Evaluation ? 0 : 1;
        }

        if (Moves is { Power: > 0, Purpose: StagePurpose.Sampling })
        {
            _tuner.Learn(counts);
            _drift = Drift.Of(Start, end, Moves.Power);
            _effectiveSize += (end.Count - _effectiveSize) * (_drift.Moved + _drift.Decorrelation) / 2;
        }

        _next(end);
        LimitSteps();
        if (!_hasSearchedModes && Moves.Power > 0 && (Steps == 0 || (_next == Settle && _settled.Count == 2)))
        {
            SearchModes();
            LimitSteps();
        }
    }

    /// <summary>
    /// Keeps half of what the search leaves for the draws. The search for modes has a limit of its own.
    /// </summary>
    private void LimitSteps()
    {
        long left = _plan.Budget - _searched - _used;
        long spare = Moves.Purpose == StagePurpose.Evaluation ? left
            : Moves.Power == 0 ? left - (left / 16) : (left - _used) / 2;
        Steps = Math.Clamp(Math.Min(spare / Start.Count, Steps), 0, ChainStage.MostSteps);
    }

    private void Search(Population end)
    {
        Pool = Start = _members = end;
        _effectiveSize = end.Alive;

        // More starts anneal better, and cost draws. So a search that has few may take a larger share. Tuned.
        const int EnoughAlive = 64, DivisorIfEnough = 32, Divisor = 6;
        long limit = _plan.Expected / (_effectiveSize >= EnoughAlive ? DivisorIfEnough : Divisor);
        if (_effectiveSize >= end.Count / 2.0 || (_effectiveSize > 0 && _searched >= limit))
        {
            _drift = new(Moved: 1, Decorrelation: 1, IsClimbing: false, Moves.Ranges);
            Anneal(end);
            return;
        }

        // The region may lie in the middle of the inputs' law, or far out in it.
        Moves = Moves with { Proposal = new(_clusters, SearchPriorShare) };
        Steps = (_searched / end.Count / 2) + 1;
    }

    private void Anneal(Population end)
    {
        double overallPower = Moves.OverallPower;
        Moves = Tuned(Raise(end, Moves.Power, i => overallPower * end.LogLikelihoods[i], AnnealingShare), overallPower);
        _next = Moves.Power < 1 ? Anneal : Equilibrate;
    }

    /// <summary>
    /// Runs stages at one target until the population is in equilibrium, which gives the clusters time to take the
    /// target's shape.
    /// </summary>
    private void Equilibrate(Population end)
    {
        _settled.RemoveAll(_ => _drift.IsClimbing);
        int wanted = _drift.IsClimbing ? 2 : _clusters.Length > 1 ? 3 : 1;
        if (_settled.Count + 1 < wanted && _stages < MostShortStages && _used < EndOfEquilibration * _plan.Budget)
        {
            Refit(end);
            Pool = Start = _members = end;
            (Moves, Steps) = (Tuned(1, Moves.OverallPower), _drift.IsClimbing ? 2 : 3);
            return;
        }

        Refit(end);
        _tails = _clusters.Length > 1
            ? [.. _clusters.Select(cluster => cluster with { Weight = TailShare * cluster.Weight })]
            : [];
        _settled.Clear();
        Cool(end);
    }

    private void Cool(Population end)
    {
        Moves = Tuned(1, Raise(end, Moves.OverallPower, i => end.LogTarget(i, 1), CoolingShare));
        _next = Moves.OverallPower < 1 ? Cool : Settle;
    }

    /// <summary>
    /// Takes the population toward the power 1 of a density, within a share of the budget. Returns how far.
    /// </summary>
    private double Raise(Population end, double power, Func<int, double> logDensity, double share)
    {
        _firstSearch?.Remember(end, Moves);
        _survey.Remember(end);
        var step = new Annealing(end, logDensity, 1 - power);
        _effectiveSize = Math.Max(1, _effectiveSize * step.Kept);
        _clusters = new MixtureFit(end, step.Weights, _effectiveSize).Improve(_clusters);
        Pool = Start = _members = step.Resample(_key.With(_stages).Below(1 << 20) / (double)(1 << 20));

        // If the budget would run out first, the power rises faster than the weights allow, and the moves catch up.
        double affordable = Math.Max(0, (share * _plan.Expected) - _used) / end.Count;
        double stages = Math.Max(1, Math.Min(affordable / 2, (share / AnnealingShare * MostAnnealingStages) - _stages));
        double least = power > 0 ? power * Repeatable.Exp(-Repeatable.Log(power) / stages) : 0;
        double next = step.Rise == 1 - power || stages == 1 ? 1 : Math.Min(1, Math.Max(power + step.Rise, least));
        double stagesLeft = power > 0 && next < 1 ? 1 - (Repeatable.Log(next) / Repeatable.Log(next / power)) : 8;
        Steps = (long)Math.Max(2, Math.Min(affordable / stagesLeft, StepsToDecorrelate()));
        return next;
    }

    private long StepsToDecorrelate() =>
        (long)Math.Clamp(Steps * AimedDecorrelation / (_drift.Decorrelation + DecorrelationFloor), 3, (2 * Steps) + 1);

    private Moves Tuned(double power, double overallPower) => new(
        power,
        overallPower,
        new Proposal(
            [.. _clusters.Select(cluster => _drift.IsClimbing ? cluster.Ahead() : cluster), .. _tails, .. _peakTerms]),
        _tuner.Shares,
        _tuner.Steps,
        _drift.Ranges);
}

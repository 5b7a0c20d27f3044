using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Posteriors;

/// <summary>
/// Brings a population from the inputs' law to the posterior, and tunes the moves on the way. Each stage is a pass, and
/// is planned from how the one before ended. This part searches for points that the likelihood allows, and anneals.
/// </summary>
/// <remarks>
/// The likelihood comes in under a flattened target, which is then sharpened. The flat one's clusters stay in the
/// proposal: they follow a bent ridge further than any member will, and a chain that strayed there would be stuck.
/// </remarks>
internal sealed partial class WarmUp
{
    private const double AnnealingShare = 0.3;
    private const double SharpeningShare = 0.36;
    private const double TailShare = 0.12;
    private const int MostAnnealingStages = 100;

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
    private double _worth;
    private long _searched, _used;
    private int _stages;

    public WarmUp(ChainPlan plan, ScoreMap map, int dimensions, int outputs, StreamKey key, bool isFirstRelease)
    {
        (_plan, _map, _key, _tuner, _next) = (plan, map, key, new(dimensions), Search);
        (_scouting, _hasSearchedModes) = (isFirstRelease ? new(plan) : null, isFirstRelease);

        // This is about one step of annealing away from the posterior, in any dimension.
        double flatness = 1 / (1 + (2 / Math.Sqrt(dimensions)));
        Gaussian prior = Gaussian.Of(new double[dimensions], (i, j) => i == j ? 1 / flatness : 0, isFirstRelease);
        _clusters = [new(1, prior, prior)];
        Pool = Start = _members = new(dimensions, outputs, plan.Particles);
        Start.LogLikelihoods.Fill(double.NegativeInfinity);
        ScoreRange[] ranges = [.. Enumerable.Repeat(ScoreRange.Prior, dimensions)];
        Moves = new(0, flatness, new(_clusters, isBare: true), Moves.Only(Move.Jump), _tuner.Steps, ranges);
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
            (_used, _stages) = (_used + (Steps * end.Count), _stages + (Moves.Errand == Errand.Probing ? 0 : 1));
        }

        if (Moves is { Power: > 0, Errand: Errand.None })
        {
            _tuner.Learn(counts);
            _drift = Drift.Of(Start, end, Moves.Power);
            _worth += (end.Count - _worth) * (_drift.Moved + _drift.Renewal) / 2;
        }

        _next(end);
        Ration();
        if (!_hasSearchedModes && Moves.Power > 0 && (Steps == 0 || (_next == Settle && _settled.Count == 2)))
        {
            SearchModes();
            Ration();
        }
    }

    /// <summary>
    /// Keeps half of what the search leaves for the draws. The search for modes has a limit of its own.
    /// </summary>
    private void Ration()
    {
        long left = _plan.Budget - _searched - _used;
        long spare = Moves.Errand == Errand.Probing ? left : Moves.Power == 0 ? left - (left / 16) : (left - _used) / 2;
        Steps = Math.Clamp(Math.Min(spare / Start.Count, Steps), 0, ChainStage.MostSteps);
    }

    private void Search(Population end)
    {
        Pool = Start = _members = end;
        _worth = end.Alive;
        if (_worth >= end.Count / 2.0 || (_worth > 0 && _searched >= _plan.Expected / (_worth >= 64 ? 32 : 6)))
        {
            _drift = new(Moved: 1, Renewal: 1, IsClimbing: false, Moves.Ranges);
            Anneal(end);
            return;
        }

        // The region may lie in the middle of the inputs' law, or far out in it.
        Moves = Moves with { Proposal = new(_clusters, priorShare: 0.3) };
        Steps = (_searched / end.Count / 2) + 1;
    }

    private void Anneal(Population end)
    {
        double flatness = Moves.Flatness;
        Moves = Tuned(Raise(end, Moves.Power, i => flatness * end.LogLikelihoods[i], AnnealingShare), flatness);
        _next = Moves.Power < 1 ? Anneal : Linger;
    }

    /// <summary>Lets the population catch up, and gives the clusters time to take the target's shape.</summary>
    private void Linger(Population end)
    {
        _settled.RemoveAll(_ => _drift.IsClimbing);
        int wanted = _drift.IsClimbing ? 2 : _clusters.Length > 1 ? 3 : 1;
        if (_settled.Count + 1 < wanted && _stages < MostShortStages && _used < 0.45 * _plan.Budget)
        {
            Refit(end);
            Pool = Start = _members = end;
            (Moves, Steps) = (Tuned(1, Moves.Flatness), _drift.IsClimbing ? 2 : 3);
            return;
        }

        Refit(end);
        _tails = _clusters.Length > 1
            ? [.. _clusters.Select(cluster => cluster with { Weight = TailShare * cluster.Weight })]
            : [];
        _settled.Clear();
        Sharpen(end);
    }

    private void Sharpen(Population end)
    {
        Moves = Tuned(1, Raise(end, Moves.Flatness, i => end.LogTarget(i, 1), SharpeningShare));
        _next = Moves.Flatness < 1 ? Sharpen : Settle;
    }

    /// <summary>
    /// Takes the population toward the power 1 of a density, within a share of the budget. Returns how far.
    /// </summary>
    private double Raise(Population end, double power, Func<int, double> logDensity, double share)
    {
        _scouting?.Remember(end, Moves);
        _survey.Remember(end);
        var step = new Annealing(end, logDensity, 1 - power);
        _worth = Math.Max(1, _worth * step.Kept);
        _clusters = new MixtureFit(end, step.Weights, _worth).Improve(_clusters);
        Pool = Start = _members = step.Resample(_key.With(_stages).Below(1 << 20) / (double)(1 << 20));

        // If the budget would run out first, the power rises faster than the weights allow, and the moves catch up.
        double affordable = Math.Max(0, (share * _plan.Expected) - _used) / end.Count;
        double stages = Math.Max(1, Math.Min(affordable / 2, (share / AnnealingShare * MostAnnealingStages) - _stages));
        double least = power > 0 ? power * Repeatable.Exp(-Repeatable.Log(power) / stages) : 0;
        double next = step.Rise == 1 - power || stages == 1 ? 1 : Math.Min(1, Math.Max(power + step.Rise, least));
        double stagesLeft = power > 0 && next < 1 ? 1 - (Repeatable.Log(next) / Repeatable.Log(next / power)) : 8;
        Steps = (long)Math.Max(2, Math.Min(affordable / stagesLeft, StepsToRenew()));
        return next;
    }

    private long StepsToRenew() => (long)Math.Clamp(Steps * 0.8 / (_drift.Renewal + 0.05), 3, (2 * Steps) + 1);

    private Moves Tuned(double power, double flatness) => new(
        power,
        flatness,
        new Proposal(
            [.. _clusters.Select(cluster => _drift.IsClimbing ? cluster.Ahead() : cluster), .. _tails, .. _peakTerms]),
        _tuner.Shares,
        _tuner.Steps,
        _drift.Ranges);
}

using McDsl.RareEvents;

namespace McDsl.Posteriors;

// How release 0.1.0 looked for lost modes. It runs only to bring one of its checkpoints to the end of warm-up.
internal sealed partial class WarmUp
{
    // Null in any other run.
    private readonly Scouting? _scouting;
    private bool _hasScouted;

    // The moves for the posterior itself, while a stage runs others.
    private Moves? _kept;

    private void Scout()
    {
        if (_settled.Count == 2 && !_hasScouted && _scouting!.Suspects(Known) is { } suspects)
        {
            (_kept, _next, Start, Steps) = (Moves, Climb, suspects, Scouting.HomingSteps);
            Proposal nearest = new(Known, priorShare: 0);
            Moves = Moves with { Proposal = nearest, Shares = Moves.Only(Move.Walk), Errand = Errand.Homing };
        }
    }

    private void Climb(Population homed)
    {
        if (_scouting!.Scouts(Start, homed, Known) is var (scouts, steps))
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
}

namespace McDsl.Posteriors;

// How release 0.1.0 looked for lost modes. It runs only to bring one of its checkpoints to the end of warm-up.
internal sealed partial class WarmUp
{
    // Null in any other run.
    private readonly FirstModeSearch? _firstSearch;
    private bool _hasEndedFirstSearch;

    // The moves for the posterior itself, while a stage runs others.
    private Moves? _kept;

    private void SearchAsFirstRelease()
    {
        if (_settled.Count == 2 && !_hasEndedFirstSearch && _firstSearch!.FarOutliers(Known) is { } starts)
        {
            (_kept, _next, Start, Steps) = (Moves, Climb, starts, FirstModeSearch.ContractionSteps);
            Proposal nearest = new(Known, priorShare: 0);
            Moves = Moves with
            {
                Proposal = nearest,
                Shares = Moves.Only(Move.RandomWalk),
                Purpose = StagePurpose.Contraction,
            };
        }
    }

    private void Climb(Population contracted)
    {
        if (_firstSearch!.Climbers(Start, contracted, Known) is var (climbers, steps))
        {
            (_next, Start, Steps) = (Return, climbers, steps);
            PointCluster greatest = _clusters.MaxBy(cluster => cluster.Weight);
            Moves = Moves with { Proposal = new([greatest]), Purpose = StagePurpose.HillClimbing };
        }
        else
        {
            Resume(hasFound: false);
        }
    }

    private void Return(Population climbers)
    {
        (PointCluster[] found, _members) = FirstModeSearch.Settle(climbers, Moves.Proposal.ShapeOf(0), Known, _members);
        _clusters = [.. _clusters, .. found];
        Resume(hasFound: found.Length > 0);
    }

    private void Resume(bool hasFound)
    {
        _hasEndedFirstSearch = !hasFound || _used > _plan.Budget / 4;
        if (hasFound)
        {
            _settled.Clear();
            _drift = Drift.Of(_members, _members, 1);
        }

        (Start, Moves, Steps, _kept, _next) = (_members, Tuned(1, 1), 4, null, Settle);
    }
}

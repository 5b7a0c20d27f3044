namespace McDsl.Execution;

// Plays the client's or a silo's part in a cluster.
internal sealed partial class Scheduler
{
    // A silo gives up on a loop some seconds, or a tenth of the limit, after its own later deadline: see LoopDeadline.
    private const double VerdictSeconds = 10, VerdictShareOfLimit = 0.25;

    private IDispatcher? Dispatcher => _call.Role as IDispatcher;

    private SharedPass Shared => new(_design, _reducer, _pass.FirstBlock, _pool, _tree, _window, _threads);

    private Estimate ExecuteInCluster(IClusterRole role)
    {
        if (role is IFollower follower)
        {
            return Adopt(follower.Serve(Shared));
        }

        Estimate estimate = ExecuteBegun();

        // A sample that is stuck in a loop fails a local run, since an estimate that stops just before it is biased.
        if (estimate.Warnings.Has(EstimateWarnings.TimeLimitReached) && _call.Kernel.HasLongLoops
            && _call.Plan.Options.TimeLimit is { } limit)
        {
            Dispatcher!.AwaitNextPart(VerdictSeconds + (VerdictShareOfLimit * limit.TotalSeconds));
        }

        Dispatcher!.End(new(HasEnded, (int)estimate.Warnings, _target.Doubts, Summary.ToArray()));
        return estimate;
    }

    /// <summary>Ends the pass as it ended in another process.</summary>
    private Estimate Adopt(PassOutcome outcome)
    {
        (_replayed, HasEnded, _target.Doubts) = (outcome.Summary, outcome.HasEnded, outcome.Doubts);
        return HasEnded ? _reducer.Headline(_replayed) with { Warnings = (EstimateWarnings)outcome.Warnings } : default;
    }
}

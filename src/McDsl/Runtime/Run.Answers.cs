using McDsl.Checkpoints;
using McDsl.Distributions;
using McDsl.Sampling;

namespace McDsl.Runtime;

// What every estimator shares: what a checkpoint has kept of the call, and warnings about the whole of it.
public sealed partial class Run
{
    private int _notices;

    internal Resumption Resumption => Journal?.Resumption ?? Options.ClientResumption ?? new(Options.MayStopEarly);

    /// <summary>Whether every pass and stopping rule must be that of release 0.1.0.</summary>
    internal bool ReplaysFirstRelease => Resumption.IsFirstRelease;

    /// <summary>The warnings that go on every figure of the result.</summary>
    internal EstimateWarnings Notices => (EstimateWarnings)Volatile.Read(ref _notices);

    /// <summary>Adds to <see cref="Notices"/>, from any thread.</summary>
    internal void Notice(EstimateWarnings warnings)
    {
        if ((Notices & warnings) != warnings)
        {
            Interlocked.Or(ref _notices, (int)warnings);
        }
    }

    /// <summary>What a search found in an earlier call, if it finished. Its passes are then left out.</summary>
    internal double[]? Thaw(string search) => Resumption.Frozen?.GetValueOrDefault(search);

    /// <summary>Keeps what a search has found in place of its passes. The rest of the run needs nothing else.</summary>
    internal void Freeze(string search, double[] state) => Journal?.Freeze(search, state);

    /// <summary>Gives the result that the checkpoint holds, or else computes it and keeps it there.</summary>
    /// <param name="request">What is asked. It is passed on so that no closure need be allocated.</param>
    /// <param name="sample">Makes the call's passes.</param>
    /// <param name="present">Makes the result from those, with some warnings on every figure.</param>
    private TResult Answer<TRequest, TOutcome, TResult>(
        TRequest request, Func<Run, TRequest, TOutcome> sample, Func<TOutcome, EstimateWarnings, TResult> present)
    {
        if (Journal is not null && Journal.TryGetResult(out TResult? stored))
        {
            return stored;
        }

        TOutcome outcome;
        try
        {
            using AmbientCancellation.Scope scope = AmbientCancellation.Enter(Cancellation);
            outcome = sample(this, request);
        }
        catch (OutOfMemoryException cause) when (MemoryLimit.Explains(Inputs))
        {
            throw MemoryLimit.RanOut(Inputs, cause);
        }

        Notice(Inputs.ExceedsRange ? EstimateWarnings.OutOfRange : 0);
        TResult result = present(outcome, Notices);
        return Journal is null || Journal.Finish(result)
            ? result
            : present(outcome, Notices | EstimateWarnings.CheckpointNotSaved);
    }
}

using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Execution;

// Decides which of the vector code's notices count, and hands them on.
internal sealed partial class Worker
{
    // Samples this light beside a typical hit come from the density's defensive part, which is a small share of all.
    // Together they then weigh less than the estimate's usual error.
    private const double LeastShareOfAHit = 0.05;

    private EstimateWarnings _notices;

    /// <summary>The log weight at or below which the vector code masks a sample off.</summary>
    private double _weightFloor = double.NegativeInfinity;

    /// <summary>
    /// On a silo, what the samples have met since the last call. It counts only if the client accepts their work.
    /// </summary>
    public EstimateWarnings TakeNotices()
    {
        EstimateWarnings notices = _notices;
        _notices = 0;
        return notices;
    }

    private void PassOn(EstimateWarnings notices, int from, int to)
    {
        bool isSilo = call.Role is IFollower;
        if (_reducer.IsExploratory || (notices & ~(isSilo ? _notices : call.Notices)) == 0)
        {
            return;
        }

        if (_reducer is IRareEventReducer { RoughProbability: > 0 and var probability }
            && call.Plan.Traits.Has(KernelTraits.Masked))
        {
            notices = NoticesAbove(Repeatable.Log(LeastShareOfAHit * probability), from, to);
        }

        if (isSilo)
        {
            _notices |= notices;
        }
        else
        {
            call.Notice(notices);
        }
    }

    /// <summary>
    /// Evaluates the samples above a log weight for their notices, and then all again for their values.
    /// </summary>
    private EstimateWarnings NoticesAbove(double logWeight, int from, int to)
    {
        // A value that was kept from the first evaluation would not raise its notices again.
        kernel.PrepareVectors();
        _weightFloor = logWeight;
        try
        {
            RunPastFailures(from, to);
        }
        finally
        {
            _weightFloor = double.NegativeInfinity;
        }

        EstimateWarnings notices = kernel.TakeNotices();
        EvaluateVectors(from, to);
        kernel.TakeNotices();
        kernel.PrepareVectors();
        return notices;
    }
}

using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Execution;

// Ends the model's long loops, and finds the sample that is stuck in one.
internal sealed partial class Worker
{
    // A batch that overruns is evaluated again a vector at a time, so little is lost by giving up on it sooner.
    private const double BatchShareOfPatience = 0.25;

    private readonly LoopTimer _timer = new(deadline);

    [MethodImpl(Lanes.EachBlock)]
    private void RunWithinLimits(int from, int to)
    {
        if (!kernel.HasLongLoops)
        {
            RunVectorLoop(from, to);
        }
        else if (_reducer.MostLoopTrips is { } trips)
        {
            // Alone, a sample takes the same number of trips at any vector width.
            for (int sample = from; sample < to; sample++)
            {
                kernel.LimitLoops(trips, call.Plan.Cancellation);
                RunVectorLoop(sample, sample + 1);
            }
        }
        else
        {
            RunInTime(from, to);
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    private void RunInTime(int from, int to)
    {
        static int NextVector(int sample) => (sample & -Lanes.Count) + Lanes.Count;

        bool isOneVector = to <= NextVector(from);
        try
        {
            double share = isOneVector ? 1 : BatchShareOfPatience;
            kernel.LimitLoops(long.MaxValue, _timer.Begin(share, call.Plan.Cancellation));
            RunVectorLoop(from, to);
            _timer.Finish();
            return;
        }
        catch (LoopStoppedException) when (
            !call.Plan.Cancellation.IsCancellationRequested && (!isOneVector || _timer.IsEarly))
        {
            // The sample that was in the loop may only have come after slow ones.
        }

        for (; from < to; from = NextVector(from))
        {
            RunInTime(from, Math.Min(to, NextVector(from)));
        }
    }

    /// <summary>
    /// A margin calls some of the model's own methods, whose loops nothing can stop. So a run that may have to stop
    /// tries their vector form first, which costs little beside the margin unless it calls out for each lane.
    /// </summary>
    private void RequireLoopsToEnd(int from, int to)
    {
        if (kernel.HasLongLoops && (call.Plan.Cancellation.CanBeCanceled || _timer.HasDeadline)
            && (call.Plan.Traits & (KernelTraits.Translated | KernelTraits.CallsLanes)) == KernelTraits.Translated)
        {
            RunPastFailures(from, to);
        }
    }

    /// <summary>
    /// Runs the vector code for each sample, as far as it goes. What one throws is dealt with elsewhere.
    /// </summary>
    private void RunPastFailures(int from, int to)
    {
        try
        {
            RunWithinLimits(from, to);
        }
        catch (Exception exception) when (!IsStop(exception))
        {
            if (to - from > 1)
            {
                RunPastFailures(from, (from + to) / 2);
                RunPastFailures((from + to) / 2, to);
            }
        }
    }

    private Exception Explain(LoopStoppedException stopped)
    {
        string output = string.Join(" or ", kernel.Outputs);
        SampleException looping = SampleFailure.Looping(output, _batch, stopped.Sample);
        CancellationToken cancellation = call.Plan.Cancellation;
        return cancellation.IsCancellationRequested
            ? new OperationCanceledException($"The run was cancelled. {looping.Message}", looping, cancellation)
            : _timer.HasDeadline && _reducer.MostLoopTrips is null
                ? SampleFailure.Stuck(output, _batch, stopped.Sample, _timer.Elapsed)
            : looping;
    }
}

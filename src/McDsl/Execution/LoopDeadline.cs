using System.Diagnostics;

namespace McDsl.Execution;

/// <summary>
/// Says when a run with a time limit gives up on samples that are still in a loop. Work that has begun is finished if
/// it can be, since a slow sample is often a large one, and an estimate without it would be biased. All threads share
/// this.
/// </summary>
internal sealed class LoopDeadline
{
    // Long enough for the JIT and a busy machine, and short enough for someone who is waiting.
    private const double LeastPatienceSeconds = 2;
    private const double PatienceAsShareOfLimit = 0.1;

    // So that a model whose samples are all slow is never taken for stuck.
    private const double PatienceOverLongestFinished = 4;

    private long _started;
    private double _limit = double.PositiveInfinity;
    private long _longestTicks;

    public bool IsSet => double.IsFinite(_limit);

    /// <summary>The seconds since the run began.</summary>
    public double Now => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    /// <summary>How many seconds one vector of samples may take, even if that passes the limit.</summary>
    public double Patience => Math.Max(
        Math.Max(LeastPatienceSeconds, PatienceAsShareOfLimit * _limit),
        PatienceOverLongestFinished * Volatile.Read(ref _longestTicks) / TimeSpan.TicksPerSecond);

    /// <summary>Does nothing if it has started, so that it spans all of a call's passes.</summary>
    public void Start(TimeSpan limit)
    {
        if (!IsSet)
        {
            (_started, _limit, _longestTicks) = (Stopwatch.GetTimestamp(), limit.TotalSeconds, 0);
        }
    }

    public void Stop() => _limit = double.PositiveInfinity;

    /// <summary>When to stop work that began at some time, and has a share of the <see cref="Patience"/>.</summary>
    public double For(double began, double share) => Math.Max(_limit, began + (share * Patience));

    public void RecordFinished(double seconds)
    {
        long ticks = (long)(seconds * TimeSpan.TicksPerSecond), longest;
        while (ticks > (longest = Volatile.Read(ref _longestTicks)))
        {
            Interlocked.CompareExchange(ref _longestTicks, ticks, longest);
        }
    }
}

using System.Diagnostics;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// What a sample costs, as last measured, and the sizes of work that follow. It never affects a result.
/// </summary>
internal sealed class Pace
{
    // Above this, a whole block would hold up progress and leave other cores idle.
    private const double SlowSeconds = 10e-6;

    // Threads that share a block each draw all of it, which pays only if drawing is a small part of the cost.
    private const double SlowSecondsPerColumn = 30e-9;
    private const double SliceSeconds = 1e-3;
    private const double RoundSeconds = 40e-3;

    // A thread takes about a tenth of this to start and stop.
    private const double SecondsPerThread = 0.5e-3;

    private double _seconds;
    private double _slowSeconds;
    private int _grain;

    public bool IsSlow => _seconds > _slowSeconds;

    /// <summary>How many samples a thread takes from a block that it shares.</summary>
    public int SliceSamples { get; private set; }

    public long RoundSamples => (long)Math.Min(RoundSeconds / _seconds, 1e12);

    /// <param name="grain">How many samples cost the same as one.</param>
    /// <param name="columns">The number of random values in a sample.</param>
    public void Reset(int grain, int columns)
    {
        (_grain, SliceSamples, _seconds) = (grain, grain, 1);
        _slowSeconds = Math.Max(SlowSeconds, columns * SlowSecondsPerColumn);
    }

    /// <summary>Takes in the time that some samples cost one thread.</summary>
    public void Record(long samples, long ticks)
    {
        _seconds = Math.Max(1, ticks) / (double)Stopwatch.Frequency / Math.Max(1, samples);

        // A slice grows by steps, in case the next samples cost more than the last.
        double most = Math.Min(Block.MostSamples, 8.0 * SliceSamples);
        SliceSamples = Math.Max(1, (int)Math.Min(SliceSeconds / _seconds, most) / _grain) * _grain;
    }

    /// <summary>How many threads are worth starting for some samples.</summary>
    public int ThreadsFor(long samples, int most) =>
        (int)Math.Clamp(Math.Min(samples * _seconds / SecondsPerThread, samples), 1, most);
}

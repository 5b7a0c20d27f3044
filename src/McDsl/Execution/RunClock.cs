using System.Diagnostics;

namespace McDsl.Execution;

/// <summary>Keeps a run's time limit, and its progress reports.</summary>
internal sealed class RunClock
{
    private static readonly TimeSpan FirstReport = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(50);

    private IProgress<RunProgress>? _progress;
    private TimeSpan? _limit;
    private TimeSpan _nextReport;
    private long _started;
    private double _fraction;
    private double _resumedShare;

    public bool IsOutOfTime => _limit is { } limit && Elapsed >= limit;

    public bool IsReportDue => _progress is not null && Elapsed >= _nextReport;

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Does nothing if the clock is running, so that it spans all of a call's passes.</summary>
    public void Start(in RunOptions options, double resumedShare)
    {
        if (_started != 0)
        {
            return;
        }

        (_progress, _limit) = (options.Progress, options.HasTimeLimit ? options.TimeLimit : null);
        (_started, _nextReport, _fraction) = (Stopwatch.GetTimestamp(), FirstReport, 0);
        _resumedShare = resumedShare;
    }

    public void Stop() => (_progress, _limit, _started) = (null, null, 0);

    /// <summary>Reports an estimate, given the share of the expected samples that is done.</summary>
    public void Report(in Estimate estimate, double shareOfSamples)
    {
        if (_progress is null)
        {
            return;
        }

        TimeSpan elapsed = Elapsed;
        double share = Math.Min(1, Math.Max(shareOfSamples, _limit is { } limit ? elapsed / limit : 0));
        _fraction = Math.Max(_fraction, share);

        // What a checkpoint held took none of this call's time.
        double timed = shareOfSamples > _resumedShare && share == shareOfSamples ? share - _resumedShare : share;
        double ticksLeft = timed > 0 ? elapsed.Ticks * (1 - share) / timed : 0;
        _progress.Report(new()
        {
            Estimate = estimate,
            Fraction = _fraction,
            Elapsed = elapsed,
            Remaining = TimeSpan.FromTicks((long)ticksLeft),
        });
        _nextReport = Elapsed + ReportInterval;
    }
}

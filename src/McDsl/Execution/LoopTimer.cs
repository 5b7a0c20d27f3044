namespace McDsl.Execution;

/// <summary>Gives one thread's loops a token that the run's cancellation or its deadline cancels.</summary>
internal sealed class LoopTimer(LoopDeadline? deadline) : IDisposable
{
    // A timer counts in the system's ticks, and can be set no further ahead than 49 days.
    private const double TickSeconds = 0.05;
    private const double FurthestSeconds = 40 * 24 * 3600;

    private CancellationTokenSource? _source;
    private double _began;
    private double _due;

    public bool HasDeadline => deadline is { IsSet: true };

    /// <summary>Whether a token is cancelled only because its timer was late for some earlier work.</summary>
    public bool IsEarly => HasDeadline && deadline!.Now < _due - TickSeconds;

    /// <summary>The seconds that the present work has taken.</summary>
    public double Elapsed => deadline!.Now - _began;

    /// <summary>The token for work that begins now, and has a share of the deadline's patience.</summary>
    public CancellationToken Begin(double share, CancellationToken cancellation)
    {
        if (!HasDeadline)
        {
            return cancellation;
        }

        if (_source is not { IsCancellationRequested: false })
        {
            Dispose();
            (_source, _due) = (CancellationTokenSource.CreateLinkedTokenSource(cancellation), 0);
        }

        _began = deadline!.Now;
        double due = deadline.For(_began, share);
        if (due != _due && due - _began < FurthestSeconds)
        {
            _source.CancelAfter(TimeSpan.FromSeconds((_due = due) - _began));
        }

        return _source.Token;
    }

    public void Finish()
    {
        if (HasDeadline)
        {
            deadline!.RecordFinished(Elapsed);
        }
    }

    public void Dispose()
    {
        _source?.Dispose();
        _source = null;
    }
}

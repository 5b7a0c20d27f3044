namespace McDsl.Clustering;

/// <summary>
/// Keeps one kind of call going through failures. Orleans reports a call that was lost with a gateway only at its
/// time-out, so one that takes too long is made again by another route, and whichever answers counts.
/// </summary>
/// <param name="mailbox">Brings the results.</param>
/// <param name="route">The first to use.</param>
/// <param name="nextRoute">Gives another.</param>
/// <param name="backOff">The seconds to pause after a failure, from how many came just before it.</param>
internal sealed class Caller(Mailbox mailbox, Guid route, Func<Guid> nextRoute, Func<int, double> backOff)
{
    private const double FirstWait = 3, LongestWait = 24, LongestPause = 1;

    private double _nextAt;
    private long _calls;
    private int _failures;
    private int _overdue;
    private bool _isWaiting;

    public Guid Route { get; private set; } = route;

    /// <summary>Whether the last call has ended or is overdue, and any pause after it is over.</summary>
    public bool IsDue => mailbox.Now >= _nextAt;

    public bool IsFailing => _failures > 0;

    public Exception? LastFailure { get; private set; }

    /// <param name="call">Takes the route.</param>
    /// <param name="onResult">Also told whether no later call has been made.</param>
    /// <param name="pause">The seconds from its result until the next is due.</param>
    /// <param name="mayBeLong">Whether to leave it to Orleans's time-out.</param>
    public void Call<T>(Func<Guid, Task<T>> call, Action<T, bool> onResult, double pause = 0, bool mayBeLong = false)
    {
        if (_isWaiting && IsDue)
        {
            (Route, _overdue) = (nextRoute(), _overdue + 1);
        }

        (long number, Guid used) = (++_calls, Route);
        double wait = mayBeLong ? double.PositiveInfinity : Math.Min(LongestWait, Math.ScaleB(FirstWait, _overdue));
        (_isWaiting, _nextAt) = (true, mailbox.Now + wait);
        mailbox.Call(
            () => call(used),
            result =>
            {
                if (number == _calls)
                {
                    (_isWaiting, _nextAt, _failures, _overdue) = (false, mailbox.Now + pause, 0, 0);
                }

                onResult(result, number == _calls);
            },
            failure =>
            {
                LastFailure = failure;
                if (number == _calls)
                {
                    (_isWaiting, Route) = (false, nextRoute());
                    _nextAt = mailbox.Now + Math.Min(LongestPause, backOff(_failures++));
                }
            });
    }
}

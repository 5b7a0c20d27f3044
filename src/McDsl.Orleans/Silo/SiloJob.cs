using System.Diagnostics;

namespace McDsl.Clustering;

/// <summary>
/// What a silo knows of one client's call: the passes that have ended, and the items of the present one. Requests
/// change that, and the threads of a <see cref="SiloCall"/> act on it.
/// </summary>
internal sealed class SiloJob(JobHost host)
{
    // Far below any response time-out, however long the model takes.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(500);
    private const int MostValuesInReply = 1 << 21;

    // Threads wait on it with Monitor, which a Lock does not allow.
    private readonly object _gate = new();
    private readonly List<Outcome> _outcomes = [];
    private readonly Queue<Assignment> _waiting = [];
    private readonly List<Assignment> _running = [];
    private Dictionary<long, Assignment> _assignments = [];
    private TaskCompletionSource? _news;
    private SiloCall? _call;
    private JobReply? _lastWord;
    private string _signature = "";
    private long _sequence = -1;
    private long _heardAt = Stopwatch.GetTimestamp();
    private int _threads;

    public TimeSpan IdleTime => Stopwatch.GetElapsedTime(_heardAt);

    public bool IsOver => _lastWord is not null;

    // A model call cannot be interrupted, so a thread stays in work that was taken back until it returns.
    private int FreeThreads => Math.Max(0, _threads - _running.Count(assignment => assignment.IsDropped));

    public async Task<JobReply> Exchange(JobRequest request)
    {
        Task news;
        lock (_gate)
        {
            _heardAt = Stopwatch.GetTimestamp();
            if (IsOver || request.Sequence <= _sequence || !TryFollow(request) || HasNewsFor(request))
            {
                return ReplyTo(request);
            }

            news = (_news = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }

        await news.WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
        {
            return ReplyTo(request);
        }
    }

    public void Close(bool isForgotten = false) =>
        End(isForgotten ? JobReply.AskForOrder : JobReply.Refuse("was told that the run is over."));

    /// <summary>Returns whether the call was still the job's.</summary>
    public bool Refuse(SiloCall call, string reason)
    {
        lock (_gate)
        {
            bool isOwn = call == _call;
            if (isOwn)
            {
                End(JobReply.Refuse(reason));
            }

            return isOwn;
        }
    }

    /// <summary>How a pass ended; or else null, and the client's signature of it.</summary>
    /// <exception cref="OperationCanceledException">The call is no longer the job's.</exception>
    public (Outcome? Outcome, string Signature) Look(SiloCall call, int pass)
    {
        lock (_gate)
        {
            return call == _call
                ? (_outcomes.ElementAtOrDefault(pass), _signature)
                : throw new OperationCanceledException();
        }
    }

    public void Offer(int threads)
    {
        lock (_gate)
        {
            Announce(threads != _threads);
            _threads = threads;
        }
    }

    /// <summary>Waits for a piece of work. Returns false when the pass is over.</summary>
    public bool TryTake(SiloCall call, int pass, out Assignment assignment, out int piece)
    {
        lock (_gate)
        {
            while (call == _call && pass == _outcomes.Count)
            {
                if (!_waiting.TryPeek(out assignment!))
                {
                    Monitor.Wait(_gate);
                }
                else if (assignment.TryTake(_threads, out piece))
                {
                    _running.Add(assignment);
                    return true;
                }
                else
                {
                    _waiting.Dequeue();
                }
            }

            (assignment, piece) = (null!, 0);
            return false;
        }
    }

    /// <summary>Takes back a piece, with the answer if it was the last of its item.</summary>
    public void Return(Assignment assignment, Answer? answer)
    {
        lock (_gate)
        {
            _running.Remove(assignment);
            assignment.Answer ??= answer;
            Announce(answer is not null || assignment.IsDropped);
        }
    }

    /// <summary>Returns false if the request leaves out outcomes that the job lacks.</summary>
    private bool TryFollow(JobRequest request)
    {
        _sequence = request.Sequence;
        Announce(true);
        if (request.FirstOutcome > _outcomes.Count || (_call is null && request.Order is null))
        {
            return false;
        }

        int before = _outcomes.Count;
        _outcomes.AddRange(request.Outcomes.Skip(before - request.FirstOutcome));
        _signature = request.Signature;
        Keep(request.Items);

        // A call begins the next pass only when all its threads are back. If some are not, a new call overtakes it.
        if (_call is null || (_outcomes.Count > before && _running.Count > 0))
        {
            SiloCall? old = _call;
            _call = old?.Again() ?? new SiloCall(this, new SiloModel(host, request.Order!));
            _call.Start();
            old?.Cancel();
        }

        Monitor.PulseAll(_gate);
        return true;
    }

    private void Keep(WorkItem[] items)
    {
        Dictionary<long, Assignment> kept = [];
        foreach (WorkItem item in items)
        {
            if (!_assignments.Remove(item.Id, out Assignment? assignment))
            {
                _waiting.Enqueue(assignment = new(item));
            }

            kept[item.Id] = assignment;
        }

        foreach (Assignment unwanted in _assignments.Values)
        {
            unwanted.Drop();
        }

        _assignments = kept;
    }

    private void End(JobReply lastWord)
    {
        lock (_gate)
        {
            _call?.Cancel();
            (_call, _lastWord) = (null, _lastWord ?? lastWord);
            Keep([]);
            _outcomes.Clear();
            _waiting.Clear();
            Announce(true);
            Monitor.PulseAll(_gate);
        }
    }

    private void Announce(bool hasNews)
    {
        if (hasNews)
        {
            _news?.TrySetResult();
        }
    }

    private bool HasNewsFor(JobRequest request) =>
        request.Threads != FreeThreads || _assignments.Values.Any(assignment => assignment.Answer is not null);

    private JobReply ReplyTo(JobRequest request)
    {
        long values = 0;
        IEnumerable<Answer> answers = (request.Sequence == _sequence ? request.Items : [])
            .Select(item => _assignments.GetValueOrDefault(item.Id)?.Answer)
            .OfType<Answer>()
            .TakeWhile((answer, index) => (values += answer.Values.Length) <= MostValuesInReply || index == 0);
        return _lastWord ?? new(NeedsOrder: _call is null, null, _outcomes.Count, FreeThreads, [.. answers]);
    }
}

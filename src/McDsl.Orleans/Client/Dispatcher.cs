using McDsl.Execution;

namespace McDsl.Clustering;

/// <summary>
/// Keeps the silos of one run supplied with work, and takes in their answers. It runs on the caller's thread.
/// </summary>
internal sealed class Dispatcher(ClientCluster cluster, Call call) : IDispatcher
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(40);

    private readonly Guid _job = Guid.NewGuid();
    private readonly Mailbox _mailbox = new(cluster.Clock);
    private readonly List<Outcome> _outcomes = [];
    private Roster? _roster;
    private JobOrder? _order;
    private SharedPass _pass = null!;
    private Backlog? _backlog;
    private Planner _planner = null!;
    private string? _signature;
    private long _sequence;

    private IEnumerable<SiloLink> Silos => _roster?.Silos ?? [];

    public void Begin(SharedPass pass)
    {
        _backlog = new(pass, call, _backlog?.NextId ?? 0);
        (_pass, _planner, _signature) = (pass, new(_backlog, _mailbox), null);
        foreach (SiloLink silo in Silos.Where(_ => pass.FirstBlock == 0))
        {
            silo.DoubtPace();
        }
    }

    public void Aim(long end, bool keepsLast) => _backlog!.Aim(end, keepsLast);

    public void Collect(long end)
    {
        // A finished checkpoint gets no further than this, so it needs no silo.
        if (_backlog!.Commit(end))
        {
            return;
        }

        Exchange();
        if (!_backlog.Commit(end) && !call.Plan.Cancellation.IsCancellationRequested)
        {
            _roster!.RequireSilo(_order!.Model, call.Plan.Options.Checkpoint);
        }
    }

    public void AwaitNextPart(double seconds)
    {
        _backlog?.Aim(0, keepsLast: false);
        for (double end = _mailbox.Now + seconds; _backlog?.HasVerdict() == false && _mailbox.Now < end;)
        {
            call.Plan.Cancellation.ThrowIfCancellationRequested();
            Exchange();
        }
    }

    public void End(PassOutcome outcome)
    {
        _outcomes.Add(Outcome.Of(outcome));
        foreach (Lease lease in Silos.SelectMany(silo => silo.Leases).ToList())
        {
            lease.Silo.TakeBack(lease.Part);
        }
    }

    /// <summary>A silo that does not get the message forgets the job after a minute.</summary>
    public void Dispose()
    {
        foreach (SiloLink silo in Silos)
        {
            (string name, Guid route) = (silo.Name, silo.Caller.Route);
            Task.Run(() => cluster.Transport.Close(name, route, _job)).Ignore();
        }
    }

    // A request that is waiting for news gives way to one with new orders.
    private static bool IsToBeTold(SiloLink silo) =>
        silo.Refusal is null && (silo.Caller.IsDue || (silo.IsOutdated && silo.IsLive && !silo.Caller.IsFailing));

    /// <summary>Hands out work, and waits a moment for news.</summary>
    private void Exchange()
    {
        _order ??= JobOrder.Of(call);
        _signature ??= _pass.Sign();
        (_roster ??= new(cluster, _mailbox)).Refresh();
        _planner.Assign(Silos);
        foreach (SiloLink silo in Silos.Where(IsToBeTold))
        {
            Tell(silo);
        }

        _mailbox.Open(Tick);
    }

    private void Tell(SiloLink silo)
    {
        var request = new JobRequest(
            _job,
            _sequence++,
            silo.NeedsOrder ? _order : null,
            silo.Outcomes,
            [.. _outcomes.Skip(silo.Outcomes)],
            _signature!,
            [.. silo.Leases.Select(lease => lease.Part.Item).OrderBy(item => item.Id)],
            silo.Threads);
        (silo.NeedsOrder, silo.IsOutdated) = (false, false);
        silo.Caller.Call(
            route => cluster.Transport.Exchange(silo.Name, route, request),
            (reply, isLatest) => Hear(silo, reply, isLatest),
            mayBeLong: request.Order?.State.Bytes.Length > 1 << 20);
    }

    private void Hear(SiloLink silo, JobReply reply, bool isLatest)
    {
        // An order may be too large ever to arrive, and a silo that only asks for it is of no use.
        silo.HeardAt = reply.NeedsOrder ? silo.HeardAt : _mailbox.Now;
        silo.Refusal ??= reply.Refusal;
        if (isLatest)
        {
            (silo.NeedsOrder, silo.Outcomes, silo.Threads) = (reply.NeedsOrder, reply.Outcomes, reply.Threads);
        }

        foreach (Answer answer in reply.Answers)
        {
            if (silo.Find(answer.Id)?.Part is { } part)
            {
                Accept(silo, part, answer);
            }
        }
    }

    // Every silo would give the same answer, so the first is as good as any.
    private void Accept(SiloLink silo, Part part, Answer answer)
    {
        _backlog!.Accept(part, answer);
        silo.Record(part.Samples, answer.Seconds);
        _planner.Record(silo.SecondsFor(part, answer.Seconds / part.Samples));
        ClusterMetrics.Count(silo.Name, part.Samples, repeats: part.Leases.Count - 1);
        foreach (Lease lease in part.Leases)
        {
            lease.Silo.TakeBack(part);
            if (lease.Silo != silo)
            {
                lease.Silo.RecordLoss(lease);
            }
        }
    }
}

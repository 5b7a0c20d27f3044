using static System.FormattableString;

namespace McDsl.Clustering;

/// <summary>The silos of one run, as they come and go.</summary>
internal sealed class Roster(ClientCluster cluster, Mailbox mailbox)
{
    private const double SecondsBetweenLists = 0.5;
    private const int MostReasons = 4;

    // Most gateways may lack the package. Pauses that grow by this much try a hundred of them in ten seconds.
    private const double PauseStep = 0.002;

    // A run that waits looks far more often. A longer gap is the client's own, as in a slow Progress handler or at a
    // breakpoint, and meanwhile no silo was asked.
    private const double LongestGap = 0.25;

    private readonly Dictionary<string, SiloLink> _silos = [];
    private readonly Caller _caller =
        new(mailbox, cluster.Transport.ProvenRoute, Guid.NewGuid, failures => failures * PauseStep);

    private ListedSilo[] _listed = [];
    private double _countedAt = mailbox.Now;
    private double _silence;
    private bool _hasLostSilo;

    /// <summary>Those that may serve. The cluster's other silos are never called.</summary>
    public IEnumerable<SiloLink> Silos => _silos.Values;

    public void Refresh()
    {
        if (_caller.IsDue)
        {
            _caller.Call(cluster.Transport.ListSilos, Update, SecondsBetweenLists);
        }
    }

    /// <exception cref="ClusterException">
    /// Every silo that serves models has refused the run, or none has answered for too long.
    /// </exception>
    public void RequireSilo(string model, string? checkpoint)
    {
        CountSilence();
        string kept = checkpoint is null ? "" : $" The checkpoint {checkpoint} keeps what is done.";

        // The silo that did not refuse may be restarting.
        if (_silos.Count > 0 && !_hasLostSilo && Silos.All(silo => silo.Refusal is not null))
        {
            throw new ClusterException($"No silo will run {model}.{Reasons()}{kept}");
        }

        // A silo with no news says so only now and then, which may be less often than the patience asks.
        if (_silence >= cluster.Patience.TotalSeconds && !Silos.Any(silo => silo.IsLive))
        {
            Exception? cause = _caller.IsFailing
                ? _caller.LastFailure
                : Silos.Select(silo => silo.Caller.LastFailure).FirstOrDefault(failure => failure is not null);
            string gateways = !_caller.IsFailing ? "" : " No gateway lists the silos. The client must reach one that"
                + $" has version {JobOrder.OwnVersion} of the package McDsl.Orleans.";
            throw new ClusterException(
                Invariant($"No silo is left to run {model}: none has served it for {_silence:0.#} s.")
                    + Reasons() + gateways + kept + (cause is null ? "" : $" The last error was: {cause.Message}"),
                cause);
        }
    }

    private void CountSilence()
    {
        double now = mailbox.Now;
        bool wasServed = Silos.Any(silo => silo.Refusal is null && silo.HeardAt > _countedAt);
        (_silence, _countedAt) = (wasServed ? 0 : _silence + Math.Min(now - _countedAt, LongestGap), now);
    }

    private string Reasons() => string.Concat(
        Silos.Select(silo => (silo.Name, Reason: silo.Refusal))
            .Concat(_listed.Select(silo => (silo.Name, Reason: silo.Obstacle)))
            .Where(silo => silo.Reason is not null).GroupBy(silo => silo.Reason).Take(MostReasons).Select(alike =>
                $" The silo {alike.First().Name}"
                + (alike.Count() > 1 ? Invariant($", like {alike.Count() - 1} more,") : "")
                + $" {alike.Key}"));

    // New routes spread the traffic over the gateways, but they may lead to any of them.
    private Guid NextRoute() =>
        Array.TrueForAll(_listed, silo => silo.CanRelay) ? Guid.NewGuid() : cluster.Transport.ProvenRoute;

    private void Update(ListedSilo[] listed, bool isLatest)
    {
        if (!isLatest)
        {
            return;
        }

        (_listed, cluster.Transport.ProvenRoute) = (listed, _caller.Route);
        foreach ((string name, string? obstacle, _) in listed)
        {
            if (obstacle is not null)
            {
                _silos.Remove(name);
            }
            else if (!_silos.ContainsKey(name))
            {
                _silos[name] = new(name, mailbox, NextRoute);
            }
        }

        // Gateways learn of a new silo at different times, so one that answers stays.
        foreach (SiloLink gone in Silos.ExceptBy(listed.Select(silo => silo.Name), silo => silo.Name)
            .Where(silo => !silo.IsLive).ToList())
        {
            _silos.Remove(gone.Name);
            _hasLostSilo |= gone.Refusal is null;
        }
    }
}

using static System.FormattableString;

namespace McDsl.Clustering;

/// <summary>The silos of one run, as they come and go.</summary>
internal sealed class Roster(ClientCluster cluster, Mailbox mailbox)
{
    private const double SecondsBetweenLists = 0.5;
    private const int MostReasons = 3;

    // A run that waits looks far more often. A longer gap is the client's own, as in a slow Progress handler or at a
    // breakpoint, and meanwhile no silo was asked.
    private const double LongestGap = 0.25;

    private readonly Dictionary<string, SiloLink> _silos = [];
    private readonly Caller _caller = new(mailbox, cluster.RosterRoute);
    private double _countedAt = mailbox.Now;
    private double _silence;

    public IEnumerable<SiloLink> Silos => _silos.Values;

    public void Refresh()
    {
        if (_caller.IsDue)
        {
            _caller.Call(cluster.Transport.ListSilos, Update, SecondsBetweenLists);
        }
    }

    /// <exception cref="ClusterException">
    /// Every silo has refused the run, or none has answered for too long.
    /// </exception>
    public void RequireSilo(string model, string? checkpoint)
    {
        CountSilence();
        string kept = checkpoint is null ? "" : $" The checkpoint {checkpoint} keeps what is done.";
        if (_silos.Count > 0 && Silos.All(silo => silo.Refusal is not null))
        {
            throw new ClusterException($"No silo will run {model}.{Refusals()}{kept}");
        }

        // A silo with no news says so only now and then, which may be less often than the patience asks.
        if (_silence >= cluster.Patience.TotalSeconds && !Silos.Any(silo => silo.IsLive))
        {
            Exception? cause = mailbox.LastFailure;
            throw new ClusterException(
                Invariant($"No silo is left to run {model}: none has served it for {_silence:0.#} s.")
                    + Refusals() + kept + (cause is null ? "" : $" The last error was: {cause.Message}"),
                cause);
        }
    }

    private void CountSilence()
    {
        double now = mailbox.Now;
        bool wasServed = Silos.Any(silo => silo.Refusal is null && silo.HeardAt > _countedAt);
        (_silence, _countedAt) = (wasServed ? 0 : _silence + Math.Min(now - _countedAt, LongestGap), now);
    }

    private string Refusals() => string.Concat(
        Silos.Where(silo => silo.Refusal is not null).GroupBy(silo => silo.Refusal).Take(MostReasons).Select(alike =>
            $" The silo {alike.First().Name}"
            + (alike.Count() > 1 ? Invariant($", like {alike.Count() - 1} more,") : "")
            + $" {alike.Key}"));

    private void Update(string[] names, bool isLatest)
    {
        if (!isLatest)
        {
            return;
        }

        cluster.RosterRoute = _caller.Route;
        foreach (string name in names.Where(name => !_silos.ContainsKey(name)))
        {
            _silos[name] = new(name, mailbox);
        }

        // Gateways learn of a new silo at different times, so one that answers stays.
        foreach (string name in _silos.Keys.Except(names).Where(name => !_silos[name].IsLive).ToList())
        {
            _silos.Remove(name);
        }
    }
}

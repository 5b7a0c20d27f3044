namespace McDsl.Clustering;

/// <summary>
/// Decides which silo gets what. Parts shrink toward the end so that silos finish together (guided self-scheduling),
/// and one that is late goes to a second silo (as MapReduce's backup tasks do). None of it can affect a result.
/// </summary>
internal sealed class Planner(Backlog backlog, Mailbox mailbox)
{
    // A part takes a silo this long: enough to hide a round trip, and little to lose.
    private const double LongestPart = 0.4, ShortestPart = 0.005;

    // A block that would hold one thread longer than this is shared out by samples, whose values must then travel.
    private const double LongestBlock = 1, ShortestBlock = 0.02;

    // A part is at most this many times the silo's largest so far, since its pace may rest on a few samples.
    private const int Growth = 16;
    private const int MostQueued = 4;

    // A silo with nothing else to do repeats a part that has taken this much longer than it would itself.
    private const double LateFactor = 2, LateSeconds = 0.1;

    // A part that holds up progress and checkpoints this long goes before new work.
    private const double StuckFactor = 8, StuckSeconds = 2;
    private const double SecondsBetweenSearches = 0.1;

    private readonly List<Part> _urgent = [];
    private double _searchedAt;
    private double _rate;
    private double _usualPace;
    private double _longest;

    /// <summary>A quarter of the seconds that the rest would take the cluster.</summary>
    private double Horizon => backlog.UncutSamples / _rate / 4;

    private double PartSeconds => Math.Clamp(Horizon, ShortestPart, LongestPart);

    public void Assign(IEnumerable<SiloLink> silos)
    {
        List<SiloLink> ready = [.. silos.Where(silo => silo.IsLive && silo.Threads > 0).OrderBy(silo => silo.Pace)];
        _rate = ready.Sum(silo => silo.Pace > 0 ? silo.Threads / silo.Pace : 0);
        _usualPace = _rate > 0 ? ready.Sum(silo => silo.Pace > 0 ? silo.Threads : 0) / _rate : 0;
        if (mailbox.Now - _searchedAt >= SecondsBetweenSearches)
        {
            _searchedAt = mailbox.Now;
            _urgent.Clear();
            _urgent.AddRange(backlog.Unanswered.Where(IsUrgent));
        }

        // Every thread gets something before any silo gets work to keep in hand.
        Deal([.. ready], silo => silo.Units >= silo.Threads ? null : Urgent(silo) ?? Fresh(silo) ?? Late(silo));
        Deal(ready, silo => WantsMore(silo) ? Urgent(silo) ?? Fresh(silo) : null);
    }

    /// <summary>
    /// Takes in how long an answer took. A model may be far slower at a few samples than at the rest.
    /// </summary>
    public void Record(double seconds) => _longest = Math.Max(_longest, seconds);

    private static void Deal(List<SiloLink> silos, Func<SiloLink, Part?> next)
    {
        while (silos.Count > 0)
        {
            silos.RemoveAll(silo =>
            {
                Part? part = next(silo);
                if (part is not null)
                {
                    silo.Give(part);
                }

                return part is null;
            });
        }
    }

    private bool WantsMore(SiloLink silo) => silo.Largest > 0 && silo.Load < 1.5 * PartSeconds
        && (silo.Leases.Count < MostQueued || silo.Units < 2 * silo.Threads);

    private Part? Fresh(SiloLink silo)
    {
        if (!backlog.CanCut || silo.Largest == 0)
        {
            return backlog.CanCut ? backlog.Cut(1, 0) : null;
        }

        double samples = Math.Min(PartSeconds * silo.Threads / silo.Pace, (double)Growth * silo.Largest);
        return backlog.Cut(
            (long)Math.Clamp(samples, 1, 1e18), Math.Clamp(Horizon, ShortestBlock, LongestBlock) / silo.Pace);
    }

    private Part? Urgent(SiloLink silo)
    {
        Part? part = _urgent.Find(part => part.Answer is null && silo.Find(part.Item.Id) is null);
        if (part is not null)
        {
            _urgent.Remove(part);
        }

        return part;
    }

    private bool IsUrgent(Part part) => part.Leases.FindAll(lease => lease.Silo.IsLive) switch
    {
        [] => true,
        [var only] => _usualPace > 0 && mailbox.Now - only.IssuedAt - StuckSeconds
            > Math.Max(StuckFactor * only.Silo.SecondsFor(part, _usualPace), LateFactor * _longest),
        _ => false,
    };

    private Part? Late(SiloLink silo)
    {
        (double pace, double now) = (silo.Pace > 0 ? silo.Pace : _usualPace, mailbox.Now);
        return backlog.Unanswered.FirstOrDefault(part =>
        {
            // Some samples are slow anywhere, so each further copy waits four times as long.
            double first = (LateFactor * silo.SecondsFor(part, pace)) + LateSeconds;
            double allowed = Math.ScaleB(first, 2 * (part.Leases.Count - 1));
            return silo.Find(part.Item.Id) is null && part.Leases.TrueForAll(lease => !lease.Silo.IsLive
                || (pace > 0 && Math.Max(now - lease.IssuedAt, lease.IssuedAt + lease.Expected - now) > allowed));
        });
    }
}

namespace McDsl.Clustering;

/// <summary>
/// What the client knows of one silo in one run: whether it answers, what it holds, and how fast it is.
/// </summary>
internal sealed class SiloLink(string name, Mailbox mailbox, Func<Guid> nextRoute)
{
    // A silo replies twice a second. One that is taken for lost by mistake costs only some repeated work.
    private const double SilentSeconds = 2;
    private const double FirstPause = 0.05;

    private readonly Dictionary<long, Lease> _leases = [];
    private double _recentSeconds;
    private double _recentSamples;

    public string Name => name;

    public Caller Caller { get; } = new(mailbox, nextRoute(), nextRoute, failures => Math.ScaleB(FirstPause, failures));

    public double HeardAt { get; set; } = double.NegativeInfinity;

    public string? Refusal { get; set; }

    public bool NeedsOrder { get; set; } = true;

    /// <summary>How many passes' outcomes it has.</summary>
    public int Outcomes { get; set; }

    public int Threads { get; set; }

    /// <summary>Whether what it should be doing has changed since it was last told.</summary>
    public bool IsOutdated { get; set; }

    public bool IsLive => Refusal is null && mailbox.Now - HeardAt < SilentSeconds;

    public IReadOnlyCollection<Lease> Leases => _leases.Values;

    /// <summary>How many threads its items could keep busy.</summary>
    public long Units { get; private set; }

    /// <summary>How many its items have.</summary>
    public long Samples { get; private set; }

    /// <summary>The seconds that a sample costs one of its threads, or 0 if that is not known.</summary>
    public double Pace { get; private set; }

    /// <summary>The most samples in an item that it has answered, since the design began.</summary>
    public long Largest { get; private set; }

    /// <summary>The seconds until it has done all that it holds.</summary>
    public double Load => Pace * Samples / Math.Max(1, Threads);

    /// <summary>The seconds that it would take over a part alone, at some pace.</summary>
    public double SecondsFor(Part part, double pace) => pace * part.Samples / Math.Clamp(Threads, 1, part.Item.Units);

    public Lease? Find(long item) => _leases.GetValueOrDefault(item);

    public void Give(Part part)
    {
        (Units, Samples, IsOutdated) = (Units + part.Item.Units, Samples + part.Samples, true);
        var lease = new Lease(part, this, mailbox.Now, Math.Max(Load, SecondsFor(part, Pace)));
        _leases.Add(part.Item.Id, lease);
        part.Leases.Add(lease);
    }

    public void TakeBack(Part part)
    {
        if (_leases.Remove(part.Item.Id))
        {
            (Units, Samples, IsOutdated) = (Units - part.Item.Units, Samples - part.Samples, true);
        }
    }

    public void Record(long samples, double seconds)
    {
        (_recentSeconds, _recentSamples) = ((_recentSeconds / 2) + seconds, (_recentSamples / 2) + samples);
        (Pace, Largest) = (Math.Max(_recentSeconds, 1e-9) / _recentSamples, Math.Max(Largest, samples));
    }

    /// <summary>Takes in that another silo answered first, which shows how slow this one is at best.</summary>
    public void RecordLoss(Lease lease)
    {
        double age = mailbox.Now - lease.IssuedAt;
        if (lease.Expected > 0 && age > lease.Expected)
        {
            Record(lease.Part.Samples, age * Math.Clamp(Threads, 1, lease.Part.Item.Units));
        }
    }

    /// <summary>
    /// A new design may cost far more. The old pace serves only to tell what is late, until there is a new one.
    /// </summary>
    public void DoubtPace() => (_recentSeconds, _recentSamples, Largest) = (0, 0, 0);
}

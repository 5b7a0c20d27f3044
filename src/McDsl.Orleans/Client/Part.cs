namespace McDsl.Clustering;

/// <summary>A work item on the client, until its answer has joined the tree.</summary>
internal sealed class Part(WorkItem item, long samples)
{
    public WorkItem Item => item;

    public long Samples => samples;

    public Answer? Answer { get; set; }

    /// <summary>The silos that have it, until one answers.</summary>
    public List<Lease> Leases { get; } = [];
}

/// <param name="Part">What was handed out.</param>
/// <param name="Silo">To whom.</param>
/// <param name="IssuedAt">When, in seconds.</param>
/// <param name="Expected">How long the silo should take, with the work ahead of it; 0 if that is not known.</param>
internal sealed record Lease(Part Part, SiloLink Silo, double IssuedAt, double Expected);

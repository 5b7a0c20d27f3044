namespace McDsl.Clustering;

/// <summary>
/// How a client reaches silos. A call may fail or never end, and then one by another route may do better.
/// </summary>
internal interface ITransport
{
    /// <summary>The route by which the last list of silos came. Runs share it, so each need not find one.</summary>
    Guid ProvenRoute { get; set; }

    /// <summary>The silos that are thought to be alive.</summary>
    Task<ListedSilo[]> ListSilos(Guid route);

    Task<JobReply> Exchange(string silo, Guid route, JobRequest request);

    /// <summary>Tells a silo that a job is over.</summary>
    Task Close(string silo, Guid route, Guid job);
}

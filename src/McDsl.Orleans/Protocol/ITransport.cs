namespace McDsl.Clustering;

/// <summary>
/// How a client reaches silos. A call may fail or never end, and then one by another route may do better.
/// </summary>
internal interface ITransport
{
    /// <summary>The names of the silos that are thought to be alive.</summary>
    Task<string[]> ListSilos(Guid route);

    Task<JobReply> Exchange(string silo, Guid route, JobRequest request);

    /// <summary>Tells a silo that a job is over.</summary>
    Task Close(string silo, Guid route, Guid job);
}

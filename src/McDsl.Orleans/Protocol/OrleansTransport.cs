using Orleans.Runtime;
using Orleans.Runtime.Placement;

namespace McDsl.Clustering;

/// <summary>
/// A route is a grain's key. That selects the gateway and the directory partition, so a new one can get round a silo
/// that has died and is not yet known to have.
/// </summary>
internal sealed class OrleansTransport(IGrainFactory grains) : ITransport
{
    public Task<string[]> ListSilos(Guid route) => grains.GetGrain<IRosterGrain>(route).ListSilos();

    public Task<JobReply> Exchange(string silo, Guid route, JobRequest request) =>
        Door(silo, route).Exchange(silo, request);

    public Task Close(string silo, Guid route, Guid job) => Door(silo, route).Close(job);

    // Each call is made in a task of its own, so the hint reaches no call of the user's.
    private IDoorGrain Door(string silo, Guid route)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(silo));
        return grains.GetGrain<IDoorGrain>(route);
    }
}

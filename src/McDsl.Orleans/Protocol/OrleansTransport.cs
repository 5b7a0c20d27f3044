namespace McDsl.Clustering;

/// <summary>A route is a grain's key. That selects the gateway, so a new one can get round one that hangs.</summary>
internal sealed class OrleansTransport(IGrainFactory grains) : ITransport
{
    public Task<string[]> ListSilos(Guid route) => Gateway(route).ListSilos();

    public Task<JobReply> Exchange(string silo, Guid route, JobRequest request) =>
        Gateway(route).Exchange(silo, request);

    public Task Close(string silo, Guid route, Guid job) => Gateway(route).Close(silo, job);

    private IGatewayGrain Gateway(Guid route) => grains.GetGrain<IGatewayGrain>(route);
}

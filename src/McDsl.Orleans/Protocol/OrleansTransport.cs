using System.Runtime.CompilerServices;

namespace McDsl.Clustering;

/// <summary>
/// A route is a grain's key. Orleans gives each new key the next gateway in turn and keeps it there, so a new route can
/// get round a gateway that hangs, or that lacks this package and so cannot even pass a call on.
/// </summary>
internal sealed class OrleansTransport(IGrainFactory grains) : ITransport
{
    private static readonly ConditionalWeakTable<IGrainFactory, OrleansTransport> Transports = [];

    public Guid ProvenRoute { get; set; } = Guid.NewGuid();

    public static OrleansTransport Of(IGrainFactory grains) => Transports.GetValue(grains, static one => new(one));

    public Task<ListedSilo[]> ListSilos(Guid route) => Gateway(route).ListSilos(JobOrder.OwnVersion);

    public Task<JobReply> Exchange(string silo, Guid route, JobRequest request) =>
        Gateway(route).Exchange(JobOrder.OwnVersion, silo, request);

    public Task Close(string silo, Guid route, Guid job) => Gateway(route).Close(silo, job);

    // By name, since a client's list of the cluster's grain classes may be a minute old, and lack this one.
    private IGatewayGrain Gateway(Guid route) => grains.GetGrain<IGatewayGrain>(
        GrainId.Create(GrainType.Create(GatewayGrain.TypeName), GrainIdKeyExtensions.CreateGuidKey(route)));
}

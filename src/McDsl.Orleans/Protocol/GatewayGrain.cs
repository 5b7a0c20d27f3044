using Orleans.Concurrency;
using Orleans.Runtime.Services;

namespace McDsl.Clustering;

[Alias("McDsl.Gateway")]
internal interface IGatewayGrain : IGrainWithGuidKey
{
    Task<string[]> ListSilos();

    Task<JobReply> Exchange(string silo, JobRequest request);

    Task Close(string silo, Guid job);
}

/// <summary>
/// Passes a client's calls on to the silo that they name. Neither a stateless worker nor a grain service is in the
/// grain directory, most of which may be out of reach from a silo's death until the cluster has agreed on it.
/// </summary>
[GrainType("mcdsl-gateway"), StatelessWorker(1), Reentrant]
internal sealed class GatewayGrain(IClusterMembershipService membership, IServiceProvider services)
    : Grain, IGatewayGrain
{
    private readonly Finder _finder = new(services);

    // The management grain would read the membership table each time.
    public Task<string[]> ListSilos() => Task.FromResult(membership.CurrentSnapshot.Members.Values
        .Where(member => member.Status == SiloStatus.Active)
        .Select(member => member.SiloAddress.ToParsableString())
        .ToArray());

    public async Task<JobReply> Exchange(string silo, JobRequest request)
    {
        try
        {
            return await _finder.At(silo).Exchange(request);
        }
        catch (OrleansMessageRejectionException rejection) when (IsForMissingService(rejection))
        {
            return JobReply.Refuse("serves no models, as it has not called AddMcDsl.");
        }
    }

    public Task Close(string silo, Guid job)
    {
        DeactivateOnIdle();
        return _finder.At(silo).Close(job);
    }

    // Only the words tell. If they change, such a silo counts as silent, and a run with no other fails later.
    private static bool IsForMissingService(Exception rejection) =>
        rejection.Message.Contains("not active on this silo", StringComparison.Ordinal);

    private sealed class Finder(IServiceProvider services) : GrainServiceClient<IJobService>(services)
    {
        public IJobService At(string silo) => GetGrainService(SiloAddress.FromParsableString(silo));
    }
}

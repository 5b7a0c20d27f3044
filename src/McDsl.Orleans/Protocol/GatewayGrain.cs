using Orleans.Concurrency;
using Orleans.Metadata;
using Orleans.Runtime.Services;

namespace McDsl.Clustering;

// Orleans drops the fields of a message that it does not know, so a gateway must be of the client's own version.
[Alias("McDsl.Gateway")]
internal interface IGatewayGrain : IGrainWithGuidKey
{
    Task<ListedSilo[]> ListSilos(string version);

    Task<JobReply> Exchange(string version, string silo, JobRequest request);

    Task Close(string silo, Guid job);
}

/// <summary>
/// Passes a client's calls on to the silo that they name. Neither a stateless worker nor a grain service is in the
/// grain directory, most of which may be out of reach from a silo's death until the cluster has agreed on it.
/// </summary>
[GrainType(TypeName), StatelessWorker(1), Reentrant, SiloManifest]
internal sealed class GatewayGrain(
    IClusterMembershipService membership, IClusterManifestProvider manifests, IServiceProvider services)
    : Grain, IGatewayGrain
{
    public const string TypeName = "mcdsl-gateway";

    private readonly Finder _finder = new(services);
    private bool _isShared;

    public Task<ListedSilo[]> ListSilos(string version)
    {
        Require(version);
        _isShared = true;

        // The management grain would read the membership table each time.
        ClusterManifest known = manifests.Current;
        return Task.FromResult(membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => SiloManifestAttribute.Read(member.SiloAddress, known))
            .ToArray());
    }

    public Task<JobReply> Exchange(string version, string silo, JobRequest request)
    {
        Require(version);
        return _finder.At(silo).Exchange(request);
    }

    public Task Close(string silo, Guid job)
    {
        if (!_isShared)
        {
            DeactivateOnIdle();
        }

        return _finder.At(silo).Close(job);
    }

    private static void Require(string version)
    {
        if (version != JobOrder.OwnVersion)
        {
            throw new NotSupportedException($"The gateway {JobOrder.Mismatch(JobOrder.OwnVersion, version)}");
        }
    }

    private sealed class Finder(IServiceProvider services) : GrainServiceClient<IJobService>(services)
    {
        public IJobService At(string silo) => GetGrainService(SiloAddress.FromParsableString(silo));
    }
}

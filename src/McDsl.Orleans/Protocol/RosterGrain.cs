using Orleans.Concurrency;
using Orleans.Runtime;

namespace McDsl.Clustering;

[Alias("McDsl.Roster")]
internal interface IRosterGrain : IGrainWithGuidKey
{
    Task<string[]> ListSilos();
}

/// <summary>
/// Gives a gateway's own view of the cluster. The management grain would read the membership table each time.
/// </summary>
[GrainType("mcdsl-roster"), StatelessWorker(1)]
internal sealed class RosterGrain(IClusterMembershipService membership) : Grain, IRosterGrain
{
    public Task<string[]> ListSilos() => Task.FromResult(membership.CurrentSnapshot.Members.Values
        .Where(member => member.Status == SiloStatus.Active)
        .Select(member => member.SiloAddress.ToParsableString())
        .ToArray());
}

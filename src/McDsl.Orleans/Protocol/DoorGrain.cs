using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime;

namespace McDsl.Clustering;

[Alias("McDsl.Door")]
internal interface IDoorGrain : IGrainWithGuidKey
{
    Task<JobReply> Exchange(string silo, JobRequest request);

    Task Close(Guid job);
}

/// <summary>A way in to one silo's <see cref="JobHost"/>. It holds nothing, so no work is lost with it.</summary>
[GrainType("mcdsl-door"), Reentrant, RandomPlacement, Immovable]
internal sealed class DoorGrain(ILocalSiloDetails here) : Grain, IDoorGrain
{
    private JobHost? Host => ServiceProvider.GetService<JobHost>();

    public Task<JobReply> Exchange(string silo, JobRequest request)
    {
        if (silo == here.SiloAddress.ToParsableString())
        {
            return Host?.Exchange(request)
                ?? Task.FromResult(JobReply.Refuse("serves no models, as it has not called AddMcDsl."));
        }

        // Orleans places a grain anywhere if it cannot follow the hint.
        DeactivateOnIdle();
        throw new OrleansException($"{silo} is not active, or does not refer to the package McDsl.Orleans.");
    }

    public Task Close(Guid job)
    {
        Host?.Close(job);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}

using Microsoft.Extensions.Logging;
using Orleans.Services;

namespace McDsl.Clustering;

[Alias("McDsl.Jobs")]
internal interface IJobService : IGrainService
{
    Task<JobReply> Exchange(JobRequest request);

    Task Close(Guid job);
}

/// <summary>Gives a silo's <see cref="JobHost"/> an address.</summary>
internal sealed class JobService(GrainId id, Silo silo, ILoggerFactory loggers, JobHost host)
    : GrainService(id, silo, loggers), IJobService
{
    public Task<JobReply> Exchange(JobRequest request) => host.Exchange(request);

    public Task Close(Guid job)
    {
        host.Close(job);
        return Task.CompletedTask;
    }
}

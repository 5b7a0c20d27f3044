using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace McDsl.Clustering;

/// <summary>A silo's jobs, and the threads that they share.</summary>
internal sealed partial class JobHost : IDisposable
{
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<Guid, SiloJob> _jobs = [];
    private readonly ILogger _logger;
    private readonly Timer _sweeper;

    public JobHost(SiloModels models, IServiceProvider services, ILogger<JobHost> logger)
    {
        (Models, Services, _logger) = (models, services, logger);
        Turns = new(models.Threads);
        _sweeper = new(_ => Forget(LongestIdle), null, LongestIdle, LongestIdle / 4);
    }

    public SiloModels Models { get; }

    public IServiceProvider Services { get; }

    /// <summary>
    /// A thread needs one for each piece of work. It is never disposed, as a model call may outlast the silo.
    /// </summary>
    public SemaphoreSlim Turns { get; }

    public int Jobs => _jobs.Values.Count(job => !job.IsOver);

    public Task<JobReply> Exchange(JobRequest request) =>
        (request.Order is null ? _jobs.GetValueOrDefault(request.Job) : Find(request.Job))?.Exchange(request)
        ?? Task.FromResult(JobReply.AskForOrder);

    /// <summary>The job is remembered for a while, so that a late request does not start it again.</summary>
    public void Close(Guid job) => Find(job).Close();

    /// <summary>Ends the jobs whose clients have gone quiet. One that comes back sends its order again.</summary>
    public void Forget(TimeSpan idleFor)
    {
        foreach ((Guid id, SiloJob job) in _jobs)
        {
            if (job.IdleTime >= idleFor && _jobs.TryRemove(id, out _))
            {
                job.Close(isForgotten: true);
            }
        }
    }

    public void Dispose()
    {
        _sweeper.Dispose();
        Forget(idleFor: TimeSpan.Zero);
    }

    [LoggerMessage(LogLevel.Warning, "Refused a run of {Model}: this silo {Reason}")]
    public partial void LogRefusal(string model, string reason, Exception? cause);

    [LoggerMessage(LogLevel.Warning, "Could not dispose of an instance of {Model}.")]
    public partial void LogBadDisposal(string model, Exception cause);

    private SiloJob Find(Guid job) => _jobs.GetOrAdd(job, static (_, host) => new(host), this);
}

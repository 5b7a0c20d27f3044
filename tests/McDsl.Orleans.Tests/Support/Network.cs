using System.Collections.Concurrent;
using McDsl.Clustering;
using Microsoft.Extensions.Logging.Abstractions;

namespace McDsl.Tests;

/// <summary>Real silo hosts on a pretended network, in which a test decides what becomes of each message.</summary>
internal sealed class Network : ITransport, IDisposable
{
    private readonly ConcurrentDictionary<string, JobHost> _hosts = [];
    private readonly ConcurrentDictionary<string, bool> _cut = [];

    /// <summary>Gets the silo's name, the request, and the way to deliver it.</summary>
    public Func<string, JobRequest, Func<JobRequest, Task<JobReply>>, Task<JobReply>> Carry { get; set; } =
        (_, request, deliver) => deliver(request);

    /// <summary>Whether a route leads to a gateway that passes calls on.</summary>
    public Func<Guid, bool> Relays { get; set; } = _ => true;

    /// <summary>The members that have no host.</summary>
    public ListedSilo[] Bystanders { get; set; } = [];

    public Guid ProvenRoute { get; set; }

    public Cluster Cluster => WithPatience(Wait.Longest);

    public RunOptions Options => new() { Cluster = Cluster };

    public Cluster WithPatience(TimeSpan patience) => new ClientCluster(this, patience);

    public JobHost Add(string name, int threads, Action<SiloModels> configure)
    {
        var models = new SiloModels { Threads = threads };
        configure(models);
        return _hosts[name] = new(models, null, NullLogger<JobHost>.Instance);
    }

    /// <summary>The silo stays on the list, and calls to it never end.</summary>
    public void Cut(string name) => _cut[name] = true;

    public void Remove(string name)
    {
        _hosts.Remove(name, out JobHost host);
        host?.Dispose();
    }

    public Task<ListedSilo[]> ListSilos(Guid route) => Relays(route)
        ? Task.FromResult(_hosts.Keys.Select(name => new ListedSilo(name, null, true)).Concat(Bystanders).ToArray())
        : throw new TypeLoadException("The gateway cannot read the call.");

    public Task<JobReply> Exchange(string silo, Guid route, JobRequest request) =>
        !Relays(route) ? throw new TypeLoadException("The gateway cannot read the call.")
        : _cut.ContainsKey(silo) ? new TaskCompletionSource<JobReply>().Task
        : Carry(silo, request, _hosts[silo].Exchange);

    public Task Close(string silo, Guid route, Guid job)
    {
        _hosts[silo].Close(job);
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        foreach (JobHost host in _hosts.Values)
        {
            host.Dispose();
        }
    }
}

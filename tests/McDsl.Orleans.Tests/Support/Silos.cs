using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.TestingHost;

namespace McDsl.Tests;

/// <summary>Orleans's test cluster: silos of one and three threads, and a third that has not opted in.</summary>
public sealed class Silos : IAsyncLifetime
{
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(2);

    private InProcessTestCluster _cluster;

    public IClusterClient Client => _cluster.Client;

    public IGrainFactory InsideSilo => _cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();

    public RunOptions Options => new() { Cluster = Client.AsCluster(Wait.Longest) };

    public Task InitializeAsync()
    {
        var builder = new InProcessTestClusterBuilder(3);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureClient(
            client => client.Configure<ClientMessagingOptions>(options => options.ResponseTimeout = ResponseTimeout));
        int count = 0;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = ResponseTimeout);
            if (Interlocked.Increment(ref count) is < 3 and var number)
            {
                silo.AddMcDsl(models => models.Serve<Everything>().Serve<Faulty>().Threads = (2 * number) - 1);
                silo.AddMcDsl(models => models.Serve<Steady>().Serve<Laden>());
                ClusterExamples.ServeWithSolver(silo);
            }
        });
        return (_cluster = builder.Build()).DeployAsync();
    }

    public async Task DisposeAsync() => await _cluster.DisposeAsync();
}

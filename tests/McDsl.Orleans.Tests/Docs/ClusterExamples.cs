using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace McDsl.Tests;

public static partial class ClusterExamples
{
    public static async Task RunSilo(string[] args)
    {
        HostApplicationBuilder builder = Host.CreateApplicationBuilder(args);
        var server = ConfigurationOptions.Parse(builder.Configuration["Redis"]);
        builder.UseOrleans(silo => silo
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "reliability")
            .UseRedisClustering(redis => redis.ConfigurationOptions = server)
            .AddMcDsl(models => models.Serve<Plate>(_ => new() { Solver = new() })));
        await builder.Build().RunAsync();
    }

    public static async Task<Cluster> Connect(string[] args)
    {
        HostApplicationBuilder builder = Host.CreateApplicationBuilder(args);
        var server = ConfigurationOptions.Parse(builder.Configuration["Redis"]);
        builder.UseOrleansClient(client => client
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "reliability")
            .UseRedisClustering(redis => redis.ConfigurationOptions = server));
        IHost host = builder.Build();
        await host.StartAsync();
        IClusterClient connected = host.Services.GetRequiredService<IClusterClient>();
        Cluster cluster = connected.AsCluster(patience: TimeSpan.FromMinutes(10));
        return cluster;
    }

    public static void ServeWithSolver(ISiloBuilder silo)
    {
        silo.Services.AddSingleton<Solver>();
        silo.AddMcDsl(models => models.Serve(services => new Plate { Solver = services.GetRequiredService<Solver>() }));
    }

    public sealed class Solver
    {
        public double Stress(double load, double thickness) => load / thickness;
    }

    [MonteCarlo]
    public partial class Plate
    {
        [field: NonSerialized] public Solver Solver { get; init; }
        public double Thickness { get; init; } = 0.02;

        [Gumbel(100, 10)] public double Load { get; set; }

        [Mean] public double Stress() => Solver.Stress(Load, Thickness);
    }
}

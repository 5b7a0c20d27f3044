using McDsl;
using McDsl.Samples;

if (args is [LoopbackCluster.SiloCommand, ..])
{
    await LoopbackCluster.RunSilo(args, silo => silo.AddMcDsl(models =>
    {
        models.Serve<Beam>();
        models.Threads = 1;
    }));
    return 0;
}

if (args is not ([] or ["speed" or "client" or "client-quantiles"]))
{
    Console.Error.WriteLine("Give no argument, or a benchmark: speed, client or client-quantiles.");
    return 2;
}

Console.WriteLine("Starting two silos with one thread each.");
using var loopback = new LoopbackCluster();
await loopback.StartSilo();
await loopback.StartSilo();
IClusterClient client = await loopback.Connect();
if (args is ["speed"])
{
    return Benchmark.Speed(client.AsCluster()) ? 0 : 1;
}

if (args is [string benchmark])
{
    Benchmark.Client(client.AsCluster(), quantiles: benchmark == "client-quantiles");
    return 0;
}

var beam = new Beam { Limit = 0.05 };
var options = new RunOptions { Samples = 1_000_000_000, Cluster = client.AsCluster() };
Estimate p = await beam.ProbabilityOfFailureAsync(options);
Console.WriteLine($"On the silos:    {p}");

Estimate local = await beam.ProbabilityOfFailureAsync(options with { Cluster = null });
Console.WriteLine($"In this process: {local}");
Console.WriteLine(p == local ? "The bits are the same." : "The results differ.");
return p == local ? 0 : 1;

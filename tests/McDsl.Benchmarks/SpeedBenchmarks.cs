using BenchmarkDotNet.Attributes;

namespace McDsl.Benchmarks;

/// <summary>The time for one sample on one thread, beside a plain loop over Math.NET.</summary>
public class SpeedBenchmarks
{
    private const int Samples = 1 << 18;
    private const int LoopSamples = 1 << 14;

    private Func<RunOptions, CancellationToken, Estimate> _estimate;

    [Params("integral", "tail", "borehole", "asian", "barrier", "projectile", "fatigue")]
    public string Workload { get; set; }

    [GlobalSetup]
    public void Setup() => _estimate = Workloads.Find(Workload);

    [Benchmark(Baseline = true, OperationsPerInvoke = Samples)]
    public Estimate McDsl() => _estimate(new() { Samples = Samples, Threads = 1 }, default);

    [Benchmark(OperationsPerInvoke = LoopSamples)]
    public double MathNet() => MathNetLoops.Run(Workload, LoopSamples);
}

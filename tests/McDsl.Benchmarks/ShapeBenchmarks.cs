using BenchmarkDotNet.Attributes;

namespace McDsl.Benchmarks;

/// <summary>The time for one sample on one thread, on the scalar path and for long models.</summary>
public class ShapeBenchmarks
{
    private const int Samples = 1 << 16;

    private Func<RunOptions, CancellationToken, Estimate> _estimate;

    [Params(
        "scalar integral", "scalar tail", "scalar borehole", "scalar asian",
        "sum of 5", "sum of 100", "chain of 5", "chain of 100")]
    public string Workload { get; set; }

    [GlobalSetup]
    public void Setup() => _estimate = Workloads.Find(Workload);

    [Benchmark(OperationsPerInvoke = Samples)]
    public Estimate Sample() => _estimate(new() { Samples = Samples, Threads = 1 }, default);
}

using BenchmarkDotNet.Attributes;
using McDsl.Samples;

namespace McDsl.Benchmarks;

/// <summary>The time for one borehole sample on one thread, under each sampling method.</summary>
public class MethodBenchmarks
{
    private const int Samples = 1 << 18;

    private Func<RunOptions, CancellationToken, Estimate> _estimate;

    public static IEnumerable<string> Methods => BoreholeMethods.All.Select(method => method.Name);

    [ParamsSource(nameof(Methods))]
    public string Method { get; set; }

    [GlobalSetup]
    public void Setup() => _estimate = BoreholeMethods.All.Single(method => method.Name == Method).Estimator;

    [Benchmark(OperationsPerInvoke = Samples)]
    public Estimate Borehole() => _estimate(new() { Samples = Samples, Threads = 1 }, default);
}

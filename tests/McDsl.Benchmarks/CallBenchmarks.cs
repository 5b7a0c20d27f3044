using BenchmarkDotNet.Attributes;
using McDsl.Samples;

namespace McDsl.Benchmarks;

/// <summary>The time and memory of whole calls: a short one, and long ones on one and two threads.</summary>
public class CallBenchmarks
{
    private readonly ExponentialIntegral _integral = new();
    private readonly Borehole _borehole = new();
    private readonly AsianCall _asian = new();

    [Benchmark]
    public Estimate ThousandSamples() => _integral.MeanOfHeight(new() { Samples = 1000 });

    [Benchmark]
    public Estimate RunTimeParameters() => _asian.MeanOfPayoff(new() { Samples = 1000, Threads = 1 });

    [Benchmark]
    [Arguments(1, 25_000_000)]
    [Arguments(2, 25_000_000)]
    [Arguments(2, 2_500_000)]
    public Estimate Borehole(int threads, int samples) =>
        _borehole.MeanOfFlow(new() { Samples = samples, Threads = threads });
}

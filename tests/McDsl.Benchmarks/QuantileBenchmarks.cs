using BenchmarkDotNet.Attributes;

namespace McDsl.Benchmarks;

/// <summary>
/// The time for one bulk quantile of the laws that have no formula for it, and for fitting their tables.
/// </summary>
public class QuantileBenchmarks : StreamBenchmarks
{
    private static readonly Dictionary<string, Func<Distribution>> Laws = new()
    {
        ["Gamma(0.01)"] = () => Distribution.Gamma(0.01, 1),
        ["Gamma(2.5)"] = () => Distribution.Gamma(2.5, 1),
        ["Gamma(1e6)"] = () => Distribution.Gamma(1e6, 1),
        ["Beta(0.1,0.1)"] = () => Distribution.Beta(0.1, 0.1),
        ["Beta(2,5)"] = () => Distribution.Beta(2, 5),
        ["StudentT(3)"] = () => Distribution.StudentT(0, 1, 3),
    };

    private readonly double[] _points = new double[Length];
    private Distribution _law;

    public static IEnumerable<string> Names => Laws.Keys;

    [ParamsSource(nameof(Names))]
    public string Law { get; set; }

    [GlobalSetup]
    public void Setup() => _law = Laws[Law]();

    /// <summary>
    /// The points are new each time, at 0.2 ns each, so that the processor cannot learn their branches.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Length)]
    public void Cached() => Invert(_law);

    /// <summary>A new law and its first 1,024 quantiles.</summary>
    [Benchmark]
    public void FirstUse() => Invert(Laws[Law]());

    private void Invert(Distribution law)
    {
        Stream.NextTails(_points);
        law.Invert(_points);
    }
}

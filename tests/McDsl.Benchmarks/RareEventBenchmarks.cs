using BenchmarkDotNet.Attributes;
using McDsl.Validation;

namespace McDsl.Benchmarks;

/// <summary>A whole run of [AutoBias] on each public problem of two inputs: 50,000 evaluations on one thread.</summary>
public class RareEventBenchmarks
{
    private Problem _problem;
    private long _seed;

    public static IEnumerable<string> Problems =>
        PublicProblems.All().Where(problem => problem.Inputs == 2).Select(problem => problem.Name);

    [ParamsSource(nameof(Problems))]
    public string Problem { get; set; }

    [GlobalSetup]
    public void Setup() => _problem = PublicProblems.All().Single(problem => problem.Name == Problem);

    [Benchmark]
    public Estimate Run() => _problem.Estimator(new() { Samples = 50_000, Threads = 1, Seed = _seed++ }, default);
}

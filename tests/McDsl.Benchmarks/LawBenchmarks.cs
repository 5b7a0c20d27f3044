using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;

namespace McDsl.Benchmarks;

/// <summary>
/// The time for one draw of each attribute's law, beside Math.NET filling an array from the framework's unseeded
/// generator, which is its fastest source.
/// </summary>
public class LawBenchmarks : StreamBenchmarks
{
    private static readonly Random Source = new();

    // Math.NET has no Gumbel or power law, so those two are their formulas over the same generator.
    private static readonly Dictionary<string, (Distribution Ours, Action<double[], int[]> Theirs)> Laws = new()
    {
        ["Uniform"] = Pair(new ContinuousUniform(2, 5, Source)),
        ["Normal"] = Pair(new Normal(10, 3, Source)),
        ["LogNormal"] = Pair(new LogNormal(1, 0.5, Source)),
        ["Exponential"] = Pair(new Exponential(2, Source)),
        ["Gamma"] = Pair(new Gamma(2.5, 3, Source)),
        ["Erlang"] = Pair(new Erlang(3, 0.5, Source)),
        ["ChiSquared"] = Pair(new ChiSquared(4, Source)),
        ["Beta"] = Pair(new Beta(2, 5, Source)),
        ["Cauchy"] = Pair(new Cauchy(0, 1, Source)),
        ["Logistic"] = Pair(new Logistic(1, 2, Source)),
        ["Laplace"] = Pair(new Laplace(1, 2, Source)),
        ["Gumbel"] = (Distribution.Gumbel(0, 1), (values, _) => FillGumbel(values)),
        ["Pareto"] = Pair(new Pareto(1, 2.5, Source)),
        ["Weibull"] = Pair(new Weibull(1.5, 2, Source)),
        ["Power"] = (Distribution.Power(3, 1), (values, _) => FillPower(values)),
        ["StudentT"] = Pair(new StudentT(0, 1, 5, Source)),
        ["Triangular"] = Pair(new Triangular(0, 4, 1, Source)),
        ["Pert"] = Pair(BetaScaled.PERT(1, 10, 3, Source)),
        ["Bernoulli"] = Pair(new Bernoulli(0.3, Source)),
        ["Binomial"] = Pair(new Binomial(0.3, 20, Source)),
        ["Poisson"] = Pair(new Poisson(4, Source)),
        ["Geometric"] = Pair(new Geometric(0.2, Source)),
        ["DiscreteUniform"] = Pair(new DiscreteUniform(1, 6, Source)),
        ["Categorical"] = Pair(new Categorical([0.4, 0.2, 0.1, 0.3], Source)),
    };

    private readonly double[] _values = new double[Length];
    private readonly int[] _counts = new int[Length];
    private (Distribution Ours, Action<double[], int[]> Theirs) _samplers;

    public static IEnumerable<string> Names => Laws.Keys;

    [ParamsSource(nameof(Names))]
    public string Law { get; set; }

    [GlobalSetup]
    public void Setup() => _samplers = Laws[Law];

    [Benchmark(Baseline = true, OperationsPerInvoke = Length)]
    public void McDsl() => _samplers.Ours.Draw(ref Stream, _values);

    [Benchmark(OperationsPerInvoke = Length)]
    public void MathNet() => _samplers.Theirs(_values, _counts);

    private static (Distribution, Action<double[], int[]>) Pair(IContinuousDistribution law) =>
        (Distribution.FromMathNet(law), (values, _) => law.Samples(values));

    private static (Distribution, Action<double[], int[]>) Pair(IDiscreteDistribution law) =>
        (Distribution.FromMathNet(law), (_, counts) => law.Samples(counts));

    private static void FillGumbel(double[] values)
    {
        foreach (ref double value in values.AsSpan())
        {
            value = -Math.Log(-Math.Log(Source.NextDouble()));
        }
    }

    private static void FillPower(double[] values)
    {
        foreach (ref double value in values.AsSpan())
        {
            value = Math.Pow(Source.NextDouble(), 1.0 / 3);
        }
    }
}

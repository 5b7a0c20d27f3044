using static McDsl.Distribution;
using MathNetLaw = MathNet.Numerics.Distributions;

namespace McDsl.Tests.Distributions;

/// <summary>The laws that the conformance suite runs on. A new law needs one entry here.</summary>
internal static class Catalogue
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly string[] Named =
    [
        "Uniform -1 3", "Normal 10 3", "LogNormal 1 0.5", "Exponential 2", "Gamma 2.5 3", "Gamma 0.01 1", "Gamma 1 4",
        "Gamma 1e6 2", "Erlang 3 0.5", "ChiSquared 1", "Beta 2 5", "Beta 0.1 0.1", "Beta 1e-5 1e-3", "Beta 900 4000",
        "Cauchy 2 0.5", "Logistic 1 2", "Laplace 1 2", "Gumbel 1013 558", "Pareto 2 9", "Pareto 1 0.7", "Weibull 1.5 2",
        "Weibull 0.5 1", "Power 3 2", "Power 0.2 1", "StudentT 1 2 10", "StudentT 0 1 0.8", "StudentT 0 1 1e5",
        "Triangular 0 4 1", "Triangular -3 0 0", "Pert 1 10 3", "Pert -5 0 -1",
        "Bernoulli 0.3", "Bernoulli 0", "Bernoulli 1", "Binomial 0.35 20", "Binomial 0.5 4001", "Binomial 0.3 1e9",
        "Binomial 4e-9 1e9", "Binomial 0 5", "Binomial 1 5", "Binomial 0.5 0", "Poisson 0", "Poisson 3.5",
        "Poisson 999", "Poisson 1001", "Poisson 1e12", "Geometric 0.2", "Geometric 1e-9", "Geometric 1",
        "DiscreteUniform -3 8", "DiscreteUniform 4 4", "DiscreteUniform 0 4e12",
        "Normal 0 1 | 40 Infinity", "Normal 0 1 | -Infinity -40", "Normal 0 1 | 60 61", "Normal 0 1 | -61 -60",
        "Normal 0 1 | -1 2", "Normal 0 1 | 0 Infinity", "Normal 0 1 | 1 1.000001", "Gamma 0.5 1 | 0 2",
        "Gamma 3 1 | 2000 Infinity", "Beta 2 3 | 0.25 0.5", "Cauchy 0 1 | -10 100", "StudentT 0 1 9 | 10 Infinity",
        "Uniform 0 1 | 0.5 7", "Poisson 3.5 | 1 Infinity", "Poisson 3.5 | 400 Infinity", "Poisson 1e6 | 999000 1000500",
        "Binomial 0.35 20 | 2.5 9", "Geometric 0.2 | 5000 5100", "DiscreteUniform 1 6 | 3 3", "Bernoulli 0.3 | 1 5",
    ];

    private static readonly Dictionary<string, Func<Distribution>> Made = new()
    {
        ["polar normal"] = () => Normal(1, 2, NormalMethod.Polar),
        ["inverted normal"] = () => Normal(1, 2, NormalMethod.InverseCdf),
        ["categorical"] = () => Categorical(0, 2, 0, 5, 1, 0),
        ["table"] = () => Discrete([2.5, -1, 7, 2.5], [1, 2, 1e-40, 3]),
        ["large table"] = () => Categorical([.. Enumerable.Range(1, 20_000).Select(k => 1.0 / k)]),
        ["empirical"] = () => Empirical([3, 1, 4, 1, 5, 9, 2, 6, 5, 3.5]),
        ["truncated table"] = () => Discrete([1.5, 2, 3.5, 4], [4, 2, 1, 3]).Truncate(1.7, 3.9),
        ["mixture with a gap"] = () => Mixture((0.3, Uniform(0, 1)), (0.2, Uniform(0.1, 0.5)), (0.5, Uniform(2, 3))),
        ["far modes"] = () => Mixture((1, Normal(-100, 1)), (3, Normal(100, 0.01))),
        ["nested mixture"] = () => Mixture((1, Mixture((1, Gamma(2, 1)), (2, Laplace(0, 1)))), (1e-3, Normal(9, 1))),
        ["truncated mixture"] = () => Mixture((1, Normal(0, 1)), (1, Normal(3, 2))).Truncate(1, Infinity),
        ["discrete mixture"] = () => Mixture((0.4, Bernoulli(0)), (0.6, Poisson(12))),
        ["counts and halves"] = () => Mixture((1, Poisson(3)), (1, Discrete([0.5, 2.5], [1, 1]))).Truncate(1, Infinity),
        ["atom and density"] = () => Mixture((0.4, Discrete([0], [1])), (0.6, Exponential(2))),
        ["counts and density"] = () => Mixture((0.9, Binomial(0.4, 9)), (0.1, Power(3, 2))),
        ["truncated counts and density"] = () => Mixture((1, Poisson(3.5)), (1, ChiSquared(1))).Truncate(2, 5),
        ["truncated twice"] = () => Logistic(0, 1).Truncate(-1, 5).Truncate(0, 9),
        ["from a quantile"] = () => FromQuantile(p => Math.Sqrt(-2 * Math.Log(1 - p))),
        ["from steps"] = () => FromQuantile(p => Math.Ceiling(6 * p * p)),
        ["from a density"] = () => FromDensity(x => Math.Exp(-x * x * x * x), -Infinity, Infinity),
        ["from a singular density"] = () => FromDensity(x => Math.Exp(-x) / Math.Sqrt(x), 0, Infinity),
        ["from a density with jumps"] = () => FromDensity(x => x < 1.3 ? 1 : x < 2.1 ? 0 : x, 0, 3),
        ["truncated density"] = () => FromDensity(x => 1 + Math.Sin(x), 0, 10).Truncate(2, 8),
        ["rejection"] = () => Rejection(x => Math.Exp(-x * x / 2), Exponential(1), Math.Exp(0.5)),
        ["discrete rejection"] = () => Rejection(k => k * k, DiscreteUniform(0, 9), 810),
        ["Math.NET Fisher"] = () => FromMathNet(new MathNetLaw.FisherSnedecor(5, 30)),
        ["Math.NET inverse Gaussian"] = () => FromMathNet(new MathNetLaw.InverseGaussian(1, 3)),
        ["Math.NET negative binomial"] = () => FromMathNet(new MathNetLaw.NegativeBinomial(3.5, 0.3)),
    };

    private static readonly Dictionary<string, Lazy<Distribution>> All = Named.Concat(Made.Keys).ToDictionary(
        name => name, name => new Lazy<Distribution>(() => Make(name)));

    public static IEnumerable<string> Names => All.Keys;

    /// <summary>One instance for all tests, so that each table is fitted once.</summary>
    public static Distribution Get(string name) => All[name].Value;

    public static Distribution Make(string name) => Made.TryGetValue(name, out var make) ? make() : Laws.Parse(name);

    /// <summary>The least upper tail that a law resolves: a user's quantile function takes 1 − q.</summary>
    public static double LeastUpperTail(string name) => name is "from a quantile" or "from steps" ? 1e-6 : 0;
}

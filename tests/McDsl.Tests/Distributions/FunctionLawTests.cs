using MathNet.Numerics.Distributions;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

/// <summary>Laws from a user's functions or from Math.NET, beside the closed forms that they equal.</summary>
public class FunctionLawTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Dictionary<string, (Func<double, double>, double, double)> Densities = new()
    {
        ["Normal 0 1"] = (x => 7 * Math.Exp(-x * x / 2), -Infinity, Infinity),
        ["Normal 5000 0.5"] = (x => Math.Exp(-2 * (x - 5000) * (x - 5000)), -Infinity, Infinity),
        ["Normal 2.1e11 1e10"] = (x => Math.Exp(-Math.Pow((x - 2.1e11) / 1e10, 2) / 2), -Infinity, Infinity),
        ["Exponential 1e15"] = (x => Math.Exp(-1e15 * x), 0, Infinity),
        ["Gamma 0.1 1"] = (x => Math.Pow(x, -0.9) * Math.Exp(-x), 0, Infinity),
        ["Gamma 51 1"] = (x => Math.Pow(x, 50) * Math.Exp(-x), 0, Infinity),
        ["LogNormal 1 2"] = (x => Math.Exp(-Math.Pow(Math.Log(x) - 1, 2) / 8) / x, 0, Infinity),
        ["Beta 0.5 0.5"] = (x => 1 / Math.Sqrt(x * (1 - x)), 0, 1),
        ["Beta 3 2"] = (x => x * x * (1 - x), 0, 1),
        ["Cauchy 0 1"] = (x => 1 / (1 + (x * x)), -Infinity, Infinity),
        ["Pareto 2 2.5"] = (x => Math.Pow(x, -3.5), 2, Infinity),
        ["Pareto 1 2"] = (x => Math.Pow(x, -3), 1, Infinity),
        ["Pareto 1 0.1"] = (x => Math.Pow(x, -1.1), 1, Infinity),
        ["Logistic 0 1"] = (x => Math.Exp(-x) / Math.Pow(1 + Math.Exp(-x), 2), -Infinity, Infinity),
        ["Laplace 0.7 1"] = (x => Math.Exp(-Math.Abs(x - 0.7)), -Infinity, Infinity),
        ["Uniform 0.3 0.9"] = (x => x is > 0.3 and < 0.9 ? 1 : 0, -5, 5),
        ["Triangular -1 1 0"] = (x => 1 - Math.Abs(x), -1, 1),
    };

    private static readonly IUnivariateDistribution[] MathNetLaws =
    [
        new ContinuousUniform(1, 3), new Normal(1, 2), new LogNormal(1, 0.5), new Exponential(3), new Gamma(2, 3),
        new Erlang(2, 3), new ChiSquared(3), new Beta(2, 3), new BetaScaled(2, 3, 1, 4), new Cauchy(1, 2),
        new Logistic(1, 2), new Laplace(1, 2), new Pareto(2, 3), new TruncatedPareto(2, 3, 5), new Weibull(2, 3),
        new Rayleigh(2), new StudentT(1, 2, 3), new StudentT(1, 2, Infinity), new Triangular(1, 4, 2),
        new Stable(2, 0, 2, 1), new Stable(1, 0, 2, 1), new Stable(0.5, 1, 2, 1), new Chi(3), new InverseGamma(3, 2),
        new FisherSnedecor(4, 9), new InverseGaussian(2, 3), new Burr(2, 3, 4),
        new SkewedGeneralizedError(1, 2, 0.3, 1.5), new SkewedGeneralizedT(1, 2, 0.3, 2, 5),
        new Bernoulli(0.3), new Binomial(0.3, 9), new Poisson(4), new Geometric(0.3), new DiscreteUniform(-2, 5),
        new Categorical([1, 0, 3, 2]), new NegativeBinomial(3, 0.4), new Hypergeometric(50, 20, 10),
        new Hypergeometric(50, 45, 10), new Zipf(1.5, 100), new ConwayMaxwellPoisson(3, 1.5),
        new BetaBinomial(10, 2, 3),
    ];

    public static TheoryData<string> DensityNames => [.. Densities.Keys];

    public static TheoryData<int, string> MathNetNames
    {
        get
        {
            TheoryData<int, string> names = [];
            Array.ForEach([.. MathNetLaws.Index()], law => names.Add(law.Index, law.Item.GetType().Name));
            return names;
        }
    }

    [Theory]
    [MemberData(nameof(DensityNames))]
    public void ADensityGivesItsLaw(string name)
    {
        (Func<double, double> density, double lower, double upper) = Densities[name];
        AssertSameLaw(Parse(name), Distribution.FromDensity(density, lower, upper), [0.4, 0.01, 1e-6, 1e-20], 1e-8);
    }

    [Theory]
    [InlineData("Normal 1 2")]
    [InlineData("Exponential 3")]
    [InlineData("Pareto 1 4")]
    [InlineData("Cauchy 0 1")]
    [InlineData("Uniform 1e6 1000001")]
    [InlineData("Geometric 0.3")]
    public void AQuantileFunctionGivesItsLaw(string name)
    {
        Distribution law = Parse(name);
        AssertSameLaw(law, Distribution.FromQuantile(law.Quantile), [0.4, 0.01, 1e-5], 1e-5);
    }

    [Fact]
    public void ADensityWithManyZerosHasItsVariance()
    {
        Distribution law = Distribution.FromDensity(x => Math.Sin(x) * Math.Sin(x), -20 * Math.PI, 20 * Math.PI);
        AssertClose((400 * Math.PI * Math.PI / 3) - 0.5, law.Variance, 1e-11);
    }

    [Fact]
    public void RoundingAtAnEndDoesNotSpoilADensity()
    {
        // Planck's law, whose mean is 4 ζ(5) / ζ(4).
        Distribution planck = Distribution.FromDensity(x => x * x * x / (Math.Exp(x) - 1), 0, Infinity);
        AssertClose(4 * 1.0369277551433699 / (Math.Pow(Math.PI, 4) / 90), planck.Mean, 1e-9);

        // This one is −1e-16 at its lower end.
        Distribution arch = Distribution.FromDensity(x => -Math.Sin(x), Math.PI, 2 * Math.PI);
        AssertClose((1 - Math.Cos(1)) / 2, arch.Cdf(Math.PI + 1), 1e-9);
    }

    [Fact]
    public void AQuantileFunctionIsNotAskedForMoreThanItCanGive()
    {
        static double Cauchy(double p) =>
            p is > 1e-15 and < 1 ? Math.Tan(Math.PI * (p - 0.5)) : throw new InvalidOperationException();

        Distribution law = Distribution.FromQuantile(Cauchy);
        AssertClose(0.25, law.Cdf(-1), 1e-12);
        Assert.Equal((double.NaN, -Infinity), (law.Mean, law.Quantile(0)));
    }

    [Fact]
    public void ANegativeBinomialMayBeWideOrConstant()
    {
        // With r = 1 it is geometric from 0.
        Distribution wide = Distribution.FromMathNet(new NegativeBinomial(1, 1e-8));
        AssertClose(Math.Exp(1e9 * (-1e-8 - 5e-17)), wide.Survival(1e9 - 1), 1e-9);
        Assert.Equal(69_314_717, wide.Quantile(0.5));
        Assert.Equal([0, 0], Distribution.FromMathNet(new NegativeBinomial(3, 1)).Draws(2));
    }

    [Fact]
    public void ARareFractionKeepsAQuantileFunctionFromCountingAsWhole()
    {
        Distribution law = Distribution.FromQuantile(p => p < 0.9999 ? 0 : 1e4 * (p - 0.9999));
        Assert.False(law.IsInteger);
        AssertClose(5e-5, law.Survival(0.5), 1e-9);
    }

    [Fact]
    public void ARareCapOrFloorOfAQuantileFunctionIsAnAtom()
    {
        Distribution capped = Distribution.FromQuantile(p => Math.Min(-Math.Log(1 - p), 8));
        Distribution floored = Distribution.FromQuantile(p => Math.Max(8 + Math.Log(p), 0));
        Assert.Equal((8, 0), (capped.Draws(50_000).Max(), floored.Draws(50_000).Min()));
        AssertClose(Math.Exp(-8), floored.Cdf(0), 1e-12);

        // This one reaches 1 early only by rounding, and keeps its density.
        AssertClose(4.0 / 3, Distribution.FromQuantile(p => 1 - Math.Pow(1 - p, 3)).Density(7.0 / 8), 1e-5);
    }

    [Fact]
    public void AQuantileFunctionWithStepsHasItsMoments()
    {
        Distribution prizes = Distribution.FromQuantile(p => p < 0.9 ? 0 : p < 0.93 ? 1e7 : 5e7);
        AssertClose(3.8e6, prizes.Mean, 1e-9);
        AssertClose(1.78e14 - (3.8e6 * 3.8e6), prizes.Variance, 1e-9);
        AssertClose(3.8e7, prizes.Truncate(1, Infinity).Mean, 1e-9);

        Distribution squares = Distribution.FromQuantile(p => Math.Pow(Math.Floor(500 * p), 2) / 10);
        AssertClose(499 * 999 / 60.0, squares.Mean, 1e-6);
    }

    [Theory]
    [InlineData("Normal 0 1", 5, Infinity)]
    [InlineData("Normal 0 1", -Infinity, -7)]
    [InlineData("Normal 0 1", 1, 1.001)]
    [InlineData("Pareto 1 2", 100, Infinity)]
    [InlineData("Geometric 0.3", 3, 9)]
    public void ATruncatedQuantileFunctionHasItsMoments(string name, double min, double max)
    {
        Distribution exact = Parse(name).Truncate(min, max);
        Distribution law = Distribution.FromQuantile(Parse(name).Quantile).Truncate(min, max);
        AssertClose(exact.Mean, law.Mean, 1e-6);
        AssertClose(exact.Variance, law.Variance, 1e-5);
    }

    [Fact]
    public void ANarrowlyTruncatedQuantileFunctionIsCalledOnceADraw()
    {
        long calls = 0, limit = long.MaxValue;
        Distribution law = Distribution
            .FromQuantile(p => ++calls <= limit ? -Math.Log(1 - p) : throw new InvalidOperationException())
            .Truncate(1, 1.0001);
        limit = calls + 1024;
        double[] exact = Distribution.Exponential(1).Truncate(1, 1.0001).Draws(1024);
        Assert.All(law.Draws(1024), (x, i) => AssertClose(exact[i], x, 1e-13));
    }

    [Fact]
    public void ALawThatOftenReachesInfinityHasAnInfiniteMean()
    {
        Assert.Equal(Infinity, Distribution.FromQuantile(p => p < 0.999 ? p : Infinity).Mean);
        Assert.Equal(Infinity, Distribution.FromMathNet(new InverseGamma(0.001, 0.001)).Mean);
    }

    [Theory]
    [MemberData(nameof(MathNetNames))]
    public void AMathNetLawKeepsItsMeaning(int index, string type)
    {
        IUnivariateDistribution source = MathNetLaws[index];
        Distribution law = Distribution.FromMathNet(source);
        foreach (double x in new[] { law.Quantile(0.05), law.Quantile(0.4), law.Quantile(0.9) })
        {
            double density = source is IDiscreteDistribution discrete
                ? discrete.Probability((int)x)
                : ((IContinuousDistribution)source).Density(x);
            Assert.True(IsClose(density, law.Density(x), 1e-8), $"{type}: {law.Density(x)} at {x}, not {density}.");
            AssertClose(source.CumulativeDistribution(x), law.Cdf(x), 1e-7);
        }
    }

    [Theory]
    [InlineData(1.5, 0.5)]
    [InlineData(1, 0.7)]
    [InlineData(0.7, -1)]
    public void AStableLawHasItsCharacteristicFunction(double alpha, double beta)
    {
        const double T = 0.4, Scale = 2, Location = 1;
        Distribution law = Distribution.FromMathNet(new Stable(alpha, beta, Scale, Location));
        double size = Math.Pow(Scale * T, alpha);
        double skew = alpha == 1 ? -2 / Math.PI * Math.Log(T) : Math.Tan(Math.PI * alpha / 2);
        double phase = (Location * T) + (size * beta * skew);
        double[] draws = law.Draws(100_000);
        AssertClose(Math.Exp(-size) * Math.Cos(phase), draws.Average(x => Math.Cos(T * x)), 0, 0.01);
        AssertClose(Math.Exp(-size) * Math.Sin(phase), draws.Average(x => Math.Sin(T * x)), 0, 0.01);
        Assert.Throws<NotSupportedException>(() => law.Quantile(0.5));
    }

    [Fact]
    public void BadFunctionsAreRefusedWithTheirFault()
    {
        static void Refuses(Func<Distribution> make, string fault) =>
            AssertMentions(Assert.Throws<ArgumentException>(make), fault);

        Refuses(() => Distribution.FromDensity(Math.Sin, 0, 6), "not negative");
        Refuses(() => Distribution.FromDensity(x => 1 - x, 0, 2), "not negative");
        Refuses(() => Distribution.FromDensity(x => Math.Sqrt(1 - x), 0, 2), "NaN");
        Refuses(() => Distribution.FromDensity(x => Math.Sqrt(-x), 1, 2), "NaN");
        Refuses(() => Distribution.FromDensity(_ => 0, 0, 1), "is 0 wherever");
        Refuses(() => Distribution.FromDensity(x => 1 / x, 0, 1), "no finite integral towards 0");
        Refuses(() => Distribution.FromDensity(_ => 1, 0, Infinity), "no finite integral towards Infinity");
        Refuses(() => Distribution.FromDensity(_ => 1, 1, 1), "upper must be above lower");
        Refuses(() => Distribution.FromDensity(_ => 1, double.NaN, 1), "NaN");
        Refuses(() => Distribution.FromQuantile(p => -p), "must not decrease");
        Refuses(() => Distribution.FromQuantile(p => Math.Log(p - 0.5)), "is NaN at p = ");
    }

    [Fact]
    public void AMathNetDensityThatCannotBeIntegratedNamesItsParameter()
    {
        ArgumentException error = Assert.Throws<ArgumentException>(
            () => Distribution.FromMathNet(new InverseGaussian(Math.PI, 1e30)));
        Assert.Equal("distribution", error.ParamName);
    }

    private static void AssertSameLaw(Distribution exact, Distribution law, double[] sizes, double tolerance)
    {
        AssertClose(exact.Mean, law.Mean, tolerance, 1e-12);
        AssertClose(exact.Variance, law.Variance, tolerance);
        foreach (double tail in sizes.Concat(sizes.Select(size => -size)))
        {
            double x = exact.At(tail);
            AssertClose(x, law.At(tail), tolerance);
            if (exact.IsDiscrete || IsClose(Math.Abs(tail), exact.Beyond(x, tail), 1e-9))
            {
                AssertClose(exact.Beyond(x, tail), law.Beyond(x, tail), tolerance);
                AssertClose(exact.Density(x), law.Density(x), tolerance);
            }
        }
    }
}

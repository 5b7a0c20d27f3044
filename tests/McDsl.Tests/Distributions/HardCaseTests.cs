using MathNet.Numerics.Statistics;
using static McDsl.Distribution;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

/// <summary>Cases that have broken other libraries, and textbook ones.</summary>
public class HardCaseTests
{
    private const int Count = 200_000;

    // Beyond a, a normal has the mean a + 1/a − 2/a³ + 10/a⁵ − 74/a⁷ + ..., and a deviation of about 1/a.
    [Theory]
    [InlineData(40, double.PositiveInfinity)]
    [InlineData(60, 61)]
    [InlineData(1000, 1001)]
    public void ANormalIsTruncatedFarOut(double a, double b)
    {
        double mean = a + (1 / a) - (2 / Math.Pow(a, 3)) + (10 / Math.Pow(a, 5)) - (74 / Math.Pow(a, 7));
        foreach (int side in new[] { 1, -1 })
        {
            Distribution law = side > 0 ? Normal(0, 1).Truncate(a, b) : Normal(0, 1).Truncate(-b, -a);
            double[] draws = law.Draws(Count);
            AssertClose(side * mean, law.Mean, 1e-12);
            AssertClose(side * mean, draws.Mean(), 0, 4.5 / a / Math.Sqrt(Count));
            Assert.DoesNotContain(draws, x => !(side * x >= a && side * x <= b));
        }
    }

    [Fact]
    public void ABetaOfTinyShapesIsNearlyBernoulli()
    {
        double[] draws = Beta(1e-5, 1e-3).Draws(Count);
        Assert.DoesNotContain(draws, x => !(x > 0 && x < 1));
        AssertClose(1.0 / 101, draws.Mean(), 0, 4.5 * Math.Sqrt(0.0098 / Count));
    }

    [Theory]
    [InlineData("Gamma 0.01 1", 0.01, 0.01, 600)]
    [InlineData("Gamma 1e6 1", 1e6, 1e6, 0)]
    [InlineData("Poisson 1e12", 1e12, 1e12, 0)]
    [InlineData("Poisson 1e15", 1e15, 1e15, 0)]
    [InlineData("Binomial 0.3 1e9", 3e8, 2.1e8, 0)]
    [InlineData("Binomial 0.999999999 1e9", 999_999_999, 1, 1)]
    public void DrawsHaveTheMomentsAtExtremeParameters(string name, double mean, double variance, double kurtosis)
    {
        (double offset, double found) = Parse(name).Draws(Count).Select(x => x - mean).MeanVariance();
        AssertClose(0, offset, 0, 4.5 * Math.Sqrt(variance / Count));
        AssertClose(variance, found, 4.5 * Math.Sqrt((2 + kurtosis) / Count));
    }

    [Theory]
    [InlineData("Bernoulli 0", 0)]
    [InlineData("Bernoulli 1", 1)]
    [InlineData("Binomial 0 1e9", 0)]
    [InlineData("Binomial 1 1e9", 1e9)]
    [InlineData("Geometric 1", 1)]
    [InlineData("Poisson 0", 0)]
    public void ProbabilitiesOfZeroAndOneGiveAConstant(string name, double value)
    {
        Distribution law = Parse(name);
        Assert.All(law.Draws(100), x => Assert.Equal(value, x));
        Assert.Equal((value, 0, 1, value), (law.Mean, law.Variance, law.Density(value), law.Quantile(0.3)));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(1e-320)]
    [InlineData(5e307)]
    public void WeightsAreNormalised(double unit)
    {
        Assert.Equal(0.75, Categorical(unit, 3 * unit).Density(1));
        Assert.Equal(0.75, Discrete([8, 5], [unit, 3 * unit]).Density(5));
        Assert.Equal(0.75, Mixture((unit, Uniform(0, 1)), (3 * unit, Uniform(2, 3))).Survival(1.5));
    }

    [Theory]
    [InlineData(-0.5, "[1] is -0.5")]
    [InlineData(double.NaN, "[1] is NaN")]
    [InlineData(double.PositiveInfinity, "[1] is Infinity")]
    [InlineData(0, "a weight must be positive")]
    public void BadWeightsAreRefused(double weight, string message)
    {
        AssertMentions(Assert.Throws<ArgumentException>(() => Categorical(0, weight)), message);
        AssertMentions(Assert.Throws<ArgumentException>(() => Discrete([1, 2], [0, weight])), message);
        AssertMentions(
            Assert.Throws<ArgumentException>(() => Mixture((0, Normal(0, 1)), (weight, Normal(1, 1)))), message);
    }

    [Fact]
    public void TheTextbookTableHasItsQuantiles()
    {
        Distribution law = Discrete([1, 2, 3, 4], [0.4, 0.2, 0.1, 0.3]);
        Assert.Equal((3, 1, 4), (law.Quantile(0.65), law.Quantile(0.31), law.Quantile(0.95)));
        Assert.Equal((1, 2, 3), (law.Quantile(0.4), law.Quantile(0.6), law.Quantile(0.7)));
    }

    [Fact]
    public void TheTextbookMixtureHasItsMoments()
    {
        Distribution law = Mixture((0.3, Uniform(0, 1)), (0.2, Uniform(0.1, 0.5)), (0.5, Uniform(0.7, 0.9)));
        (double mean, double variance) = law.Draws(Count).MeanVariance();
        AssertClose(0.61, law.Mean, 1e-15);
        AssertClose(0.0702333, law.Variance, 1e-6);
        AssertClose(0.61, mean, 0, 4.5 * Math.Sqrt(0.0702333 / Count));
        AssertClose(0.0702333, variance, 4.5 * Math.Sqrt(2.0 / Count));
    }

    [Fact]
    public void BulkQuantilesOfAMixtureKeepItsCountsWhole()
    {
        double[] values = [.. Enumerable.Range(400, 48).Select(i => i / -4096.0)];
        Mixture((0.999727, Poisson(999)), (0.000273, Power(3, 2))).Invert(values);
        Assert.DoesNotContain(values, x => !double.IsInteger(x));
    }

    [Fact]
    public void ATruncatedMixtureWeighsWhatIsLeftOfEachComponent()
    {
        // Left are half of U(0, 2), an atom at 3 of a quarter, and nothing of the third.
        Distribution law = Mixture((1, Uniform(0, 2)), (1, DiscreteUniform(3, 6)), (5, Uniform(7, 8))).Truncate(1, 3);
        AssertClose(2, law.Mean, 1e-12);
        AssertClose((2.0 / 3 * (7.0 / 3)) + (9.0 / 3) - 4, law.Variance, 1e-12);
    }

    [Fact]
    public void AMixtureIsTruncatedToTheValleyBetweenItsComponents()
    {
        // The tails at both ends are 1/2 to the last digit. The expected values are mpmath's.
        Distribution counts = Mixture((1, Poisson(10)), (1, Poisson(5000)));
        AssertClose(0.804822930405247, counts.Truncate(50, 4000).Density(50), 1e-12);
        AssertClose(0.804822930405247, counts.Truncate(1, 6000).Truncate(50, 4000).Cdf(50), 1e-12);

        Distribution mixed = Mixture((1, Normal(0, 1)), (1, Discrete([100], [1]))).Truncate(8, 50);
        AssertClose(8.084911007391543, mixed.Quantile(0.5), 1e-12);
    }

    [Fact]
    public void ANarrowTruncationKeepsANarrowPeak()
    {
        // The window holds 0.001 of the even part, and the whole peak of as much again.
        Distribution peak = Normal(0.013, 2e-5);
        Distribution[] laws =
        [
            Mixture((1, Uniform(-50, 50)), (0.001, peak)),
            FromDensity(x => 0.01 + (0.001 * peak.Density(x)), -50, 50),
        ];
        foreach (Distribution law in laws.Select(law => law.Truncate(0, 0.1)))
        {
            AssertClose(0.75, law.Cdf(0.05), 1e-9);
            AssertClose(5, law.Density(0.05), 1e-9);
        }
    }

    [Fact]
    public void AtomsTooLargeToCountByOnesAreFound()
    {
        Distribution mixture = Mixture((1, Discrete([1e20, 3e20], [1, 1])), (1, Discrete([2e20], [1])));
        Distribution cut = Discrete([1e20, 2e20, 3e20, 4e20], [1, 1e-9, 1e-9, 1]).Truncate(2e20, 3e20);
        Assert.Equal(1e20, mixture.Quantile(0.1));
        Assert.Equal([2e20, 3e20], cut.Draws(100).Distinct().Order());
        AssertClose(2.5e39, cut.Variance, 1e-12);
    }

    [Fact]
    public void DataThatAreAllTheSameHaveNoVariance()
    {
        Distribution law = Empirical(Enumerable.Repeat(0.1, 49));
        Assert.Equal((0.1, 0), (law.Mean, law.Variance));
    }

    [Fact]
    public void AProbabilityOnAStepOfTheCdfGivesThatAtom()
    {
        for (int n = 1; n <= 40; n++)
        {
            Distribution coins = Binomial(0.5, n), die = DiscreteUniform(1, n);
            Distribution data = Empirical(Enumerable.Range(1, n).Select(k => (double)k));
            for (long k = 0, ways = 1, total = 1; k < n; ways = ways * (n - k) / (k + 1), total += ways, k++)
            {
                double share = (k + 1.0) / n;
                Assert.Equal(k, coins.Quantile(Math.ScaleB(total, -n)));
                Assert.Equal((k + 1, k + 1), (die.Quantile(share), data.Quantile(share)));
                Assert.Equal(k + 1, Geometric(0.5).Quantile(1 - Math.ScaleB(0.5, -(int)k)));
            }
        }
    }

    [Theory]
    [InlineData(8000, 1200)]
    [InlineData(1, 1e-7)]
    [InlineData(3e-20, 9e-19)]
    [InlineData(5, 5)]
    public void ALawGivenByMomentsHasThem(double mean, double deviation)
    {
        Func<double, double, Distribution>[] factories =
            [LogNormalByMoments, GammaByMoments, GumbelByMoments, WeibullByMoments];
        foreach (Distribution law in factories.Select(factory => factory(mean, deviation)))
        {
            AssertClose(mean, law.Mean, 1e-12);
            AssertClose(deviation * deviation, law.Variance, 1e-9);
        }
    }

    [Fact]
    public void TheNormalsMethodsGiveDifferentIndependentDraws()
    {
        double[][] draws = [.. Enum.GetValues<NormalMethod>().Select(method => Normal(0, 1, method).Draws(Count))];
        Assert.Equal(Normal(0, 1).Draws(64), draws[(int)NormalMethod.BoxMuller][..64]);
        Assert.Equal(3, draws.Select(values => values[0]).Distinct().Count());

        // A pair shares its radius, so a fault there shows in the squares. Pairs are neighbours, or eight apart.
        foreach (double[] squares in draws.Select(values => Array.ConvertAll(values, x => x * x)))
        {
            AssertClose(0, Correlation.Pearson(squares[1..], squares[..^1]), 0, 4.5 / Math.Sqrt(Count));
            AssertClose(0, Correlation.Pearson(squares[8..], squares[..^8]), 0, 4.5 / Math.Sqrt(Count));
        }
    }
}

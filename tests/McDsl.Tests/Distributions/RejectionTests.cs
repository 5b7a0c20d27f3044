using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using static McDsl.Distribution;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

public partial class RejectionTests
{
    [Fact]
    public void TheHalfNormalIsAcceptedAtTheTextbookRate()
    {
        Distribution law = Rejection(HalfNormal, Exponential(1), Math.Sqrt(2 * Math.E / Math.PI));
        AssertClose(Math.Sqrt(Math.PI / 2 / Math.E), law.AcceptanceRate, 1e-10);
        AssertClose(Math.Sqrt(2 / Math.PI), law.Mean, 1e-9);
        AssertClose(2 * 0.022750131948179, law.Survival(2), 1e-9);
        AssertClose(Math.Sqrt(2 / Math.PI), law.Draws(100_000).Mean(), 0, 4.5 * Math.Sqrt((1 - (2 / Math.PI)) / 1e5));
    }

    [Fact]
    public void ADiscreteProposalGivesADiscreteLaw()
    {
        // 3^k / k! is Poisson(3) times e³. Over the geometric law's 2^−k it is greatest at k = 5 and 6.
        Distribution law = Rejection(
            k => Math.Pow(3, k) / MathNet.Numerics.SpecialFunctions.Gamma(k + 1), Geometric(0.5), 64.8);
        double total = Math.Exp(3) - 1;
        AssertClose(total / 64.8, law.AcceptanceRate, 1e-12);
        AssertClose(4.5 / total, law.Density(2), 1e-12);
        AssertClose(4.5 / total, law.Draws(100_000).Count(k => k == 2) / 1e5, 0, 4.5 * Math.Sqrt(0.18 / 1e5));
    }

    [Fact]
    public void AnExceededBoundNamesThePoint()
    {
        Distribution law = Rejection(HalfNormal, Exponential(1), 1.2);
        ArgumentException error = Assert.Throws<ArgumentException>(() => law.Draws(1000));
        double x = double.Parse(Point().Match(error.Message).Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.True(HalfNormal(x) > 1.2 * Math.Exp(-x));
        AssertMentions(error, "bound 1.2 is exceeded");
        Assert.Throws<ArgumentException>(() => Rejection(HalfNormal, Exponential(1), 0.5).AcceptanceRate);
    }

    [Fact]
    public void AHopelessRateIsAnError()
    {
        Distribution[] laws = [Rejection(HalfNormal, Exponential(1), 1e12), Rejection(_ => 0, Poisson(3), 1)];
        Assert.All(laws, law => AssertMentions(Assert.Throws<ArgumentException>(() => law.Draws(1)), "hopeless"));
    }

    [Fact]
    public void BadDensitiesAndBoundsAreRefused()
    {
        AssertMentions(
            Assert.Throws<ArgumentException>(() => Rejection(_ => -1, Uniform(0, 1), 1).Draws(1)), "it is -1");
        AssertMentions(
            Assert.Throws<ArgumentException>(() => Rejection(_ => double.NaN, Uniform(0, 1), 1).Draws(1)), "it is NaN");
        Assert.Equal(
            "bound", Assert.Throws<ArgumentException>(() => Rejection(HalfNormal, Uniform(0, 1), 0)).ParamName);
    }

    [Fact]
    public void ARunReportsTheSameErrors()
    {
        var exceeded = new AnyLaw { Law = Rejection(HalfNormal, Exponential(1), 1.2) };
        var hopeless = new AnyLaw { Law = Rejection(HalfNormal, Exponential(1), 1e12) };
        AssertMentions(Assert.Throws<ArgumentException>(() => exceeded.MeanOfValue()), "exceeded at x = ");
        AssertMentions(Assert.Throws<ArgumentException>(() => hopeless.MeanOfValue()), "hopeless");
    }

    [Fact]
    public void ANarrowProposalShowsWhereTheMassIs()
    {
        Distribution law = Rejection(x => HalfNormal((x - 1e6) / 1e-2), Laplace(1e6, 1e-2), 0.03);
        AssertClose(2e-2 / 0.03, law.AcceptanceRate, 1e-7);
    }

    private static double HalfNormal(double x) => Math.Sqrt(2 / Math.PI) * Math.Exp(-x * x / 2);

    [GeneratedRegex("at x = ([^,]+),")]
    private static partial Regex Point();
}

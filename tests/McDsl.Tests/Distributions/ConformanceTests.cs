using MathNet.Numerics.Integration;
using MathNet.Numerics.Statistics;
using McDsl.Distributions;
using McDsl.Numerics;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

/// <summary>What every law in the <see cref="Catalogue"/> must do.</summary>
public class ConformanceTests
{
    private const int Draws = 1 << 17;

    private static readonly double[] Sizes = [0.5, 0.31, 0.1, 0.013, 1e-3, 1e-4, 1e-6, 1e-13, 1e-25, 1e-80, 1e-250];

    public static TheoryData<string> Names => [.. Catalogue.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheQuantileAndTheCdfInvertEachOther(string name)
    {
        Distribution law = Catalogue.Get(name);
        foreach (double tail in TailsOf(name, Sizes))
        {
            AssertIsQuantile(law, tail, law.At(tail), 1e-9);
        }

        foreach (double p in new[] { 0.2, 0.7, 0.999 })
        {
            double x = law.Quantile(p);
            AssertClose(x, law.UpperQuantile(1 - p), 1e-9);
            AssertClose(1, law.Cdf(x) + law.Survival(x), 1e-15);
            if (law.IsDiscrete && law.Cdf(x) < 1)
            {
                Assert.Equal((x, x), (law.Quantile(law.Cdf(x)), law.UpperQuantile(law.Survival(x))));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheDensityIntegratesToTheCdf(string name)
    {
        Distribution law = Catalogue.Get(name);
        if (!law.HasDensity)
        {
            Assert.Throws<NotSupportedException>(() => law.Density(law.Quantile(0.9)));
            return;
        }

        foreach (double tail in TailsOf(name, [0.45, 0.21, 0.013, 1e-5, 1e-20]))
        {
            (double a, double b) = (law.At(tail), law.At(0.9 * tail));
            (a, b) = (Math.Min(a, b), Math.Max(a, b));
            if (law.IsDiscrete)
            {
                double mass = Math.Abs(law.Beyond(a, tail) - law.Beyond(Math.BitDecrement(a), tail));
                AssertClose(mass, law.Density(a), 1e-9, 1e-12 * Math.Abs(tail));
            }
            else if (b - a > (1e-7 * Math.Abs(a)) + 1e-290 && !(a > 0 && b > 1e5 * a))
            {
                // Short pieces, so that a kink in the density spoils little.
                double integral = Enumerable.Range(0, 32).Sum(i => GaussLegendreRule.Integrate(
                    law.Density, Between(a, b, i / 32.0), Between(a, b, (i + 1) / 32.0), 6));
                AssertClose(Math.Abs(law.Beyond(a, tail) - law.Beyond(b, tail)), integral, 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DrawsFitTheCdfAndTheMoments(string name)
    {
        Distribution law = Catalogue.Get(name);
        double[] draws = law.Draws(Draws);
        Assert.DoesNotContain(draws, x => !(x >= law.Minimum && x <= law.Maximum) || !double.IsFinite(x));
        Assert.DoesNotContain(draws, x => law.IsInteger && !double.IsInteger(x));
        foreach (double tail in TailsOf(name, [0.5, 0.4, 0.3, 0.2, 0.1, 0.03, 0.01, 1e-3, 2e-4]))
        {
            // Draws that round to an end of the support are moved just inside it.
            double x = law.HasAtoms ? law.At(tail) : Inside(law, law.At(tail)), p = law.Beyond(x, tail);
            int count = draws.Count(draw => draw <= x == tail > 0);
            AssertClose(p * Draws, count, 1e-12, 4.5 * Math.Sqrt(p * (1 - p) * Draws));
        }

        if (double.IsFinite(law.Variance))
        {
            (double mean, double variance) = (law.Mean, law.Variance);
            AssertClose(0, draws.Average(x => x - mean), 0, 4.5 * Math.Sqrt(variance / Draws));
            (double square, double spread) = draws.Select(x => (x - mean) * (x - mean)).MeanStandardDeviation();
            AssertClose(variance, square, 0, 4.5 * spread / Math.Sqrt(Draws));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void BulkQuantilesAreQuantiles(string name)
    {
        Distribution law = Catalogue.Get(name);
        var random = new Random(1);
        double[] tails =
        [
            .. TailsOf(name, [0.5, 0.25, 1e-300, .. Enumerable.Range(0, 60).Select(i => i % 3 == 0
                ? random.NextDouble() / 2
                : Math.Exp(-Math.Pow(690, random.NextDouble())))]),
        ];
        double[] values = [.. tails, .. Enumerable.Repeat(0.5, 128 - tails.Length)];
        law.Invert(values);
        for (int i = 0; i < tails.Length; i++)
        {
            Assert.InRange(values[i], Math.Max(law.Minimum, double.MinValue), Math.Min(law.Maximum, double.MaxValue));
            AssertIsQuantile(law, tails[i], values[i], 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ADesignsPointsFollowTheLaw(string name)
    {
        // Each of the 32 or fewer replicates has one point in each stratum, so it is out by one point at most.
        Distribution law = Catalogue.Get(name);
        double limit = law.HasAtoms ? law.Quantile(0.8) : Inside(law, law.Quantile(0.8));
        Estimate estimate = new AnyLaw { Law = law, Limit = limit }
            .ProbabilityOfOnSobolPoints(new() { Samples = 1 << 15 });
        AssertClose(law.Survival(limit), estimate.Value, 0, 32.0 / (1 << 15));
    }

    [Theory]
    [InlineData("Gamma 0.01 1")]
    [InlineData("Gamma 2.5 1")]
    [InlineData("Gamma 1e4 1")]
    [InlineData("Beta 0.05 0.05")]
    [InlineData("Beta 2 5")]
    [InlineData("Beta 300 0.7")]
    [InlineData("StudentT 0 1 0.3")]
    [InlineData("StudentT 0 1 3")]
    [InlineData("StudentT 0 1 400")]
    public void FittedQuantilesKeepTheirStatedError(string name)
    {
        Distribution law = Parse(name);
        double[] tails = [.. Enumerable.Range(0, 4096).Select(i => Math.Exp(-0.694 * Math.Pow(995, i / 4096.0)))];
        tails = [.. tails, .. tails.Select(tail => -tail)];
        double[] values = [.. tails];
        law.Invert(values);
        Assert.All(tails.Zip(values), pair => AssertIsQuantile(law, pair.First, pair.Second, 1e-10));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void BulkDensitiesAreTheScalarOnes(string name)
    {
        Distribution law = Catalogue.Get(name);
        double[] values =
        [
            .. TailsOf(name, Sizes).Select(tail => law.At(tail)), law.Minimum, law.Maximum, law.Minimum - 1,
            law.Maximum + 1, 0, 0.5, 1, -1e300, 1e300, double.PositiveInfinity, double.NegativeInfinity,
        ];
        values = [.. values, .. law.Draws(48 - values.Length)];
        double[] sums = [.. values.Select(_ => 3.0)];
        if (!law.HasDensity)
        {
            Assert.Throws<NotSupportedException>(() => law.AddLogDensity(values, -1, sums));
            return;
        }

        law.AddLogDensity(values, -1, sums);
        Assert.DoesNotContain(double.NaN, sums);
        Assert.All(values.Zip(sums), pair => AssertClose(3 - law.LogDensity(pair.First), pair.Second, 1e-13, 1e-13));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DrawsDependOnTheSeedAlone(string name)
    {
        Distribution law = Catalogue.Get(name);
        double[] draws = law.Draws(1100, seed: 7), pieces = new double[1088];
        RandomStream stream = default;
        stream.Seed(StreamKey.Of(7, ""), 0);
        for (int start = 0; start < pieces.Length; start += 32)
        {
            law.Draw(ref stream, pieces.AsSpan(start, 32));
        }

        Assert.Equal(draws[..1088], pieces);
        Assert.Equal(draws[..37], Catalogue.Make(name).Draws(37, seed: 7));
        Assert.Equal(law.Variance == 0, draws.SequenceEqual(law.Draws(1100, seed: 8)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EdgesAndNaNAreHandled(string name)
    {
        Distribution law = Catalogue.Get(name);
        (double least, double most) = (law.Quantile(0), law.Quantile(1));
        Assert.Equal((most, least), (law.UpperQuantile(0), law.UpperQuantile(1)));
        Assert.Equal((0, 1), (law.Cdf(least - 1), law.Survival(least - 1)));
        Assert.Equal((1, 0), (law.Cdf(most), law.Survival(most)));
        Assert.Equal((0, 0), (law.Density(least - 1), law.Density(most + 1)));
        double[] extremes = [double.MinValue, -1e200, -double.Epsilon, 0, double.Epsilon, 1e200, double.MaxValue];
        foreach (double x in extremes)
        {
            Assert.True(law.Cdf(x) is >= 0 and <= 1 && (!law.HasDensity || law.Density(x) >= 0), $"Wrong at {x}.");
            Assert.True(Math.Abs(x) < 1 || Math.Abs(law.Cdf(x) - (x > 0 ? 1 : 0)) < 1e-99, $"Wrong at {x}.");
        }

        double[] atNaN = [law.Cdf(double.NaN), law.Survival(double.NaN), law.Density(double.NaN)];
        Assert.All(atNaN, value => Assert.Equal(double.NaN, value));
        foreach (double p in new[] { double.NaN, -1e-300, 1.0000001 })
        {
            Assert.Throws<ArgumentOutOfRangeException>(() => law.Quantile(p));
            Assert.Throws<ArgumentOutOfRangeException>(() => law.UpperQuantile(p));
        }
    }

    /// <summary>The tail must be crossed within a relative tolerance of itself, or a few roundings of x.</summary>
    private static void AssertIsQuantile(Distribution law, double tail, double x, double tolerance)
    {
        x = Math.Clamp(x, double.MinValue, double.MaxValue);
        double step = Math.Sign(tail) * ((4e-15 * Math.Abs(x)) + (2 * Limits.LeastNormal));
        double inner = law.Beyond(x + step, tail), outer = law.Beyond(x - step, tail);
        Assert.True(
            inner >= Math.Abs(tail) * (1 - tolerance) && outer <= Math.Abs(tail) * (1 + tolerance),
            $"The quantile at {tail} is {x}, where the tail is from {outer} to {inner}.");
    }

    private static IEnumerable<double> TailsOf(string name, double[] sizes) =>
        sizes.Concat(sizes.Where(size => size >= Catalogue.LeastUpperTail(name)).Select(size => -size));

    private static double Inside(Distribution law, double x) =>
        Math.Clamp(x, law.Minimum + 1e-300, law.Maximum * (1 - (Math.Sign(law.Maximum) * 1e-12)));

    private static double Between(double a, double b, double share) =>
        a > 0 ? a * Math.Pow(b / a, share) : a + ((b - a) * share);
}

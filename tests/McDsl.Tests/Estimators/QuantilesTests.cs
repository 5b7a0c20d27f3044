namespace McDsl.Tests.Estimators;

public class QuantilesTests
{
    // The standard normal quantile at 1 − 1e-6, and the mean beyond it.
    private const double Millionth = 4.753424308822899, MeanBeyondMillionth = 4.948332716561987;

    [Fact]
    public void AnExponentialOutputHasItsKnownQuantilesAndTailMeans()
    {
        QuantilesEstimate result = new AnyLaw(Distribution.Exponential(1)) { Levels = [0.1, 0.5, 0.999] }
            .QuantilesOfY(new() { Samples = 3_000_000 });
        Check.Near(-Math.Log(0.9), result[0.1], 2.5e-4);
        Check.Near(Math.Log(2), result[0.5], 7e-4);
        Check.Near(Math.Log(1000), result[0.999], 0.025);
        Check.Near(1 + (9 * Math.Log(0.9)), result.TailMean(0.1), 1.3e-4);
        Check.Near(1 + Math.Log(2), result.TailMean(0.5), 1.1e-3);
        Check.Near(1 + Math.Log(1000), result.TailMean(0.999), 0.03);

        // p (1 − p) / f², and the variance of the excess over (1 − p)².
        Check.Relative(1, Check.VariancePerSample(result[0.5]), 0.15);
        Check.Relative(3, Check.VariancePerSample(result.TailMean(0.5)), 0.02);
    }

    [Theory]
    [InlineData(4.75, 1 - 1e-6)]
    [InlineData(-4.75, 1e-6)]
    public void AShiftFindsAMillionthInEitherTail(double shift, double level)
    {
        QuantilesEstimate result = new ShiftedNormal { By = shift, Level = level }.QuantilesOfY();
        Check.Near(Math.Sign(shift) * Millionth, result[level], 0.002);
        Check.Near(Math.Sign(shift) * MeanBeyondMillionth, result.TailMean(level), 0.001);
    }

    [Fact]
    public void AQuantileFarBeyondThePilotIsFound()
    {
        QuantilesEstimate result = new AnyLaw(Distribution.Cauchy(0, 1)) { Levels = [1e-5, 0.5] }
            .QuantilesOfY(new() { Samples = 20_000_000 });
        Check.Near(-1 / Math.Tan(Math.PI * 1e-5), result[1e-5], 3000);
        Assert.Equal(EstimateWarnings.HeavyTail, result.TailMean(1e-5).Warnings);
    }

    [Theory]
    [InlineData(1, 100_000)]
    [InlineData(0.1, 100_000)]
    [InlineData(0.1, 4_000_000)]
    public void ADiscreteOutputHasExactQuantiles(double factor, int samples)
    {
        // P(X ≤ 9) = 0.99890, P(X ≤ 10) = 0.99971, P(X ≤ 11) = 0.99993 and P(X ≤ 12) = 0.999984.
        double far = samples > 1e6 ? 0.99996 : 0.9993;
        QuantilesEstimate result = new AnyLaw(Distribution.Poisson(3)) { Factor = factor, Levels = [0.02, 0.5, far] }
            .QuantilesOfY(new() { Samples = samples });
        double[] exact = [0, factor * 3, factor * (samples > 1e6 ? 12 : 10)];
        Assert.Equal(exact, result.Quantiles.Select(quantile => quantile.Value));
        Assert.Equal(exact, result.Quantiles.Select(quantile => quantile.Lower));
        Assert.Equal(exact, result.Quantiles.Select(quantile => quantile.Upper));

        // The top half is 3 plus the mean excess over 3, which is 13.5 / e³, over a half.
        Check.Near(factor * (3 + (27 * Math.Exp(-3))), result.TailMean(0.5), 0.01);
    }

    [Theory]
    [InlineData(1, 0.9)]
    [InlineData(3.8, 0.99999)]
    public void ALimitOnAContinuousOutputIsFoundExactly(double cap, double level)
    {
        QuantilesEstimate result = new AnyLaw(Distribution.Normal(0, 1)) { Cap = cap, Levels = [level, 0.84] }
            .QuantilesOfY(new() { Samples = 3_000_000 });
        Assert.Equal((cap, cap, cap), (result[level].Lower, result[level].Value, result.TailMean(level).Value));
        Check.Near(0.994457883209753, result[0.84], 0.0012);
    }

    [Theory]
    [InlineData(0.5, 0.505, 0.005)]
    [InlineData(0.9999, 0.99997, 0.8)]
    public void AQuantileJustPastALargeAtomIsAsSharpAsAnOrderStatistic(double atom, double level, double tolerance)
    {
        Distribution zero = Distribution.Discrete([0.0], [1.0]);
        Distribution law = Distribution.Mixture((atom, zero), (1 - atom, Distribution.Exponential(1)));
        var model = new AnyLaw(law) { Levels = [level] };
        var options = new RunOptions { Samples = 300_000 };
        double[] sorted = model.DrawSamples(options)["Y"].ToArray();
        Array.Sort(sorted);
        Estimate quantile = model.QuantilesOfY(options)[level];
        Assert.InRange(quantile.StandardError, 0, tolerance);
        Assert.Equal(sorted[(int)Math.Round(level * sorted.Length) - 1], quantile.Value, 0.3 * quantile.StandardError);
    }

    [Fact]
    public void AnOutputThatSpansManyDecadesKeepsItsDigits()
    {
        Distribution law = Distribution.LogNormal(0, 20);
        QuantilesEstimate result = new AnyLaw(law).QuantilesOfY(new() { Samples = 1_000_000 });
        Assert.Equal(-20 * 2.3263478740408408, Math.Log(result[0.01].Value), 0.3);
        Assert.Equal(0, Math.Log(result[0.5].Value), 0.1);
    }

    [Fact]
    public void TooFewSamplesLeaveTheIntervalOpen()
    {
        Estimate far =
            new AnyLaw(Distribution.Normal(0, 1)) { Levels = [0.999] }.QuantilesOfY(new() { Samples = 200 })[0.999];
        Assert.Equal((double.PositiveInfinity, EstimateWarnings.FewHits), (far.Upper, far.Warnings));
        Assert.InRange(far.Lower, 1.5, 3.09);
    }

    [Fact]
    public void AFlatOutputHasItsValueForEveryQuantile()
    {
        QuantilesEstimate result = new Constant().QuantilesOfFlat();
        Assert.Equal([0.05, 0.25, 0.5, 0.75, 0.95], result.Probabilities);
        Assert.All(result.Quantiles.Concat(result.TailMeans), figure =>
            Assert.Equal((2.5, 2.5, EstimateWarnings.NoVariation), (figure.Lower, figure.Upper, figure.Warnings)));
    }

    [Fact]
    public void AProbabilityIsFoundDespiteRoundingAndOthersAreRefused()
    {
        QuantilesEstimate result = AnyLaw.Normal.QuantilesOfY(new() { Samples = 100 });
        Assert.Equal(result.Quantiles[0], result[1 - 0.99]);
        Check.Refused(() => _ = result[0.25], "0.01, 0.5, 0.9", "[Quantiles]");
        Check.Refused(() => result.TailMean(double.NaN), "0.01, 0.5, 0.9");
        Check.Refused(() => new AnyLaw(Distribution.Normal(0, 1)) { Levels = [0.5, 1] }.QuantilesOfY(), "Levels is 1");
        Check.Refused(() => new AnyLaw(Distribution.Normal(0, 1)) { Levels = [] }.QuantilesOfY(), "Levels", "has 0");
    }
}

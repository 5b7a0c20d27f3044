namespace McDsl.Tests.Estimators;

public class HistogramTests
{
    private static readonly Distribution Normal = Distribution.Normal(0, 1);

    [Fact]
    public void EachBinHasItsShareOfANormalOutput()
    {
        HistogramEstimate histogram = AnyLaw.Normal.HistogramOfY(new() { Samples = 1_000_000 });
        Assert.Equal((51, 50), (histogram.Edges.Count, histogram.Density.Count));
        Assert.InRange(histogram.Edges[^1], 4, 6);
        Assert.InRange(histogram.Edges[0], -6, -4);
        for (int bin = 10; bin < 40; bin++)
        {
            (double from, double to) = (histogram.Edges[bin], histogram.Edges[bin + 1]);
            Check.Near((Normal.Cdf(to) - Normal.Cdf(from)) / (to - from), histogram.Density[bin], 0.0016);
        }

        Assert.Equal(1, Inside(histogram) + histogram.Below.Value + histogram.Above.Value, 1e-12);
        Assert.Equal(EstimateWarnings.None, histogram.Warnings);
    }

    [Fact]
    public void TheMassOutsideAGivenRangeIsReported()
    {
        HistogramEstimate histogram = new Blend().HistogramOfY();
        Assert.Equal([-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2], histogram.Edges);
        Check.Near(0.022750131948179, histogram.Below, 5e-4);
        Check.Near(0.022750131948179, histogram.Above, 5e-4);
        Check.Near(0.001349898031630, histogram.Cdf(-3), 1.3e-4);
        Assert.Equal(histogram.Below.Value, histogram.Cdf(-2).Value, 2e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void TheDistributionFunctionIsSharpWhateverTheBins(int bins)
    {
        Distribution law = Distribution.LogNormal(0, 4);
        HistogramEstimate histogram = new AnyLaw(law) { Bins = bins }.HistogramOfY(new() { Samples = 4_000_000 });
        foreach (double p in new[] { 1e-4, 0.01, 0.3, 0.5, 0.99, 0.9999 })
        {
            Estimate cdf = histogram.Cdf(law.Quantile(p));
            Check.Near(p, cdf, 1.2 * Math.Sqrt(p * (1 - p) / 4e6));
            Assert.InRange(cdf.Upper - cdf.Lower, 0, 5.5 * cdf.StandardError);
        }

        Assert.Equal((0, 1), (histogram.Cdf(-1).Value, histogram.Cdf(1e300).Value));
    }

    [Fact]
    public void TheDistributionFunctionIsSharpInTailsThatThePilotHardlySaw()
    {
        HistogramEstimate histogram = AnyLaw.Normal.HistogramOfY(new() { Samples = 30_000_000 });
        for (double z = 2.5; z < 4.5; z += 0.05)
        {
            Check.Near(Normal.Cdf(-z), histogram.Cdf(-z), 2e-5);
            Check.Near(Normal.Cdf(z), histogram.Cdf(z), 2e-5);
        }
    }

    [Fact]
    public void ABoundedOutputGetsItsBoundsAndAHeavyTailIsCutOff()
    {
        HistogramEstimate uniform = new AnyLaw(Distribution.Uniform(0, 1)) { Bins = 10 }.HistogramOfY();
        Assert.Equal([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1], uniform.Edges);
        HistogramEstimate cauchy = new AnyLaw(Distribution.Cauchy(0, 1)).HistogramOfY();
        Assert.InRange(cauchy.Edges[^1], 30, 150);
        Check.Near(0.5 - (Math.Atan(cauchy.Edges[^1]) / Math.PI), cauchy.Above, 4e-4);
    }

    [Fact]
    public void WholeValuesGetABinEachAndAStepEach()
    {
        HistogramEstimate die = new AnyLaw(Distribution.DiscreteUniform(1, 6)) { Bins = 6 }.HistogramOfY();
        Assert.Equal([0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5], die.Edges);
        Assert.All(die.Density, bin => Check.Near(1.0 / 6, bin, 0.0012));
        Check.Near(0.5, die.Cdf(3), 0.0016);
        Assert.Equal(die.Cdf(3), die.Cdf(3.999));
        Assert.Equal(die.Cdf(2), die.Cdf(Math.BitDecrement(3)));
    }

    [Fact]
    public void AShiftGivesTheTailThatItSamples()
    {
        Check.Near(2.866515718791939e-7, new ShiftedNormal { By = -5 }.HistogramOfY().Cdf(-5), 3e-9);
        Check.Near(1 - 2.866515718791939e-7, new ShiftedNormal { By = 5 }.HistogramOfY().Cdf(5), 3e-9);
    }

    [Fact]
    public void AFlatOutputFillsOneBin()
    {
        HistogramEstimate histogram = new Constant().HistogramOfFlat();
        Assert.Single(histogram.Density, bin => bin.Value > 0);
        Assert.Equal(1, Inside(histogram), 1e-12);
        Assert.Equal((0, 1), (histogram.Cdf(2.499).Value, histogram.Cdf(2.5).Value));
        Assert.Equal(EstimateWarnings.NoVariation, histogram.Warnings);
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Check.Refused(() => new AnyLaw(Normal) { Bins = 0 }.HistogramOfY(), "Bins is 0");
        Check.Refused(() => new Blend().HistogramOfY(new() { Samples = 10 }).Cdf(double.NaN), "number");
    }

    private static double Inside(HistogramEstimate histogram) =>
        histogram.Density.Select((bin, i) => bin.Value * (histogram.Edges[i + 1] - histogram.Edges[i])).Sum();
}

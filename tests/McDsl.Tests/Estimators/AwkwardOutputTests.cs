namespace McDsl.Tests.Estimators;

public partial class AwkwardOutputTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void APeakWhoseFootAloneIsInThePilotHasItsMoments(int seed)
    {
        // The mean of exp(−k ((X − 3.3) / 0.05)²) is a Gaussian integral.
        static double Raw(double k) => Math.Exp(-3.3 * 3.3 * k / ((2 * k) + 0.0025)) / Math.Sqrt(1 + (800 * k));
        double variance = Raw(2) - (Raw(1) * Raw(1));
        RunOptions options = new() { Samples = 1_000_000, Seed = seed };
        MomentsEstimate moments = new Awkward().MomentsOfPeak(options);
        Check.Near(Raw(1), moments.Mean, 1.5e-5);
        Check.Near(variance, moments.Variance, 1.5e-5);
        Check.Near(Raw(4), moments.Raw(4), 1.5e-5);
        Check.Near(variance, new Awkward().CovarianceOfPeak(options).Covariance("Peak", "Peak"), 1.5e-5);
    }

    [Theory]
    [InlineData(1e-100)]
    [InlineData(1e100)]
    public void TheVarianceOfARareValueHasItsErrorAtAnySize(double size)
    {
        Estimate plain = new Awkward().MomentsOfRare().Variance;
        Estimate scaled = new Awkward { Size = size }.MomentsOfRare().Variance;
        Check.Relative(plain.StandardError * size * size, scaled.StandardError, 1e-9);
    }

    [Fact]
    public void AVarianceThatUnderflowsKeepsAnOpenInterval()
    {
        AnyLaw tiny = new(Distribution.Normal(0, 1)) { Factor = 1e-300 };
        Estimate variance = tiny.MomentsOfY(new() { Samples = 2 }).Variance;
        Assert.Equal((0, double.PositiveInfinity), (variance.Lower, variance.Upper));
    }

    [Fact]
    public void TooNarrowABiasingDensityIsWarnedOf()
    {
        for (int seed = 0; seed < 5; seed++)
        {
            RunOptions options = new() { Samples = 20_000, Seed = seed };
            Estimate median = new Awkward().QuantilesOfNarrow(options)[0.5];
            Estimate half = new Awkward().HistogramOfNarrow(options).Cdf(0);
            Assert.Equal(EstimateWarnings.DegenerateWeights, median.Warnings);
            Assert.Equal(EstimateWarnings.DegenerateWeights, half.Warnings);
        }
    }

    [Fact]
    public void BiasedQuantilesFromOppositeEndsAreInOrder()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            QuantilesEstimate quantiles = new Awkward().QuantilesOfShifted(new() { Samples = 5000, Seed = seed });
            Assert.True(quantiles[0.49].Value <= quantiles[0.5].Value);
            Assert.All(quantiles.Quantiles, quantile => Assert.InRange(quantile.Value, quantile.Lower, quantile.Upper));
        }
    }

    [Fact]
    public void WithEverySampleSkippedAnIntervalIsAllThatIsPossible()
    {
        AnyLaw undefined = new(Distribution.Normal(0, 1)) { Floor = 100 };
        RunOptions options = new() { Samples = 100, OnNonFinite = NonFinite.Skip };
        Estimate mean = undefined.MeanOfY(options);
        HistogramEstimate histogram = undefined.HistogramOfY(options);
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (mean.Lower, mean.Upper));
        Assert.All([histogram.Below, histogram.Cdf(0)], share => Assert.Equal((0, 1), (share.Lower, share.Upper)));
    }

    [Fact]
    public void AStatisticIsNeverGivenNoValues()
    {
        SampleSet samples = new MostlyUndefined().DrawSamples(new() { Samples = 32, OnNonFinite = NonFinite.Skip });
        Estimate first = samples.Bootstrap("Y", values => values[0]);
        Assert.InRange(first.Lower, 0.9, 1);
    }

    [MonteCarlo]
    public partial class Awkward
    {
        public double Size { get; init; } = 1;

        [Normal(0, 1)] public double X { get; set; }

        [Moments, Covariance]
        public double Peak() => Math.Exp(-400 * (X - 3.3) * (X - 3.3));

        [Moments]
        public double Rare() => X > 3.3 ? Size : 0;

        [Quantiles(0.5), Histogram, Scale(nameof(X), 0.3)]
        public double Narrow() => X;

        [Quantiles(0.49, 0.5), Shift(nameof(X), 2)]
        public double Shifted() => X;
    }

    [MonteCarlo, Stratified(nameof(U), Strata = 4)]
    public partial class MostlyUndefined
    {
        [Uniform(0, 1)] public double U { get; set; }

        [Mean]
        public double Y() => U < 0.9 ? double.NaN : U;
    }
}

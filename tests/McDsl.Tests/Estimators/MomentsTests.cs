namespace McDsl.Tests.Estimators;

public class MomentsTests
{
    [Fact]
    public void AGammaOutputHasItsKnownMoments()
    {
        MomentsEstimate moments = new AnyLaw(Distribution.Gamma(9, 2)).MomentsOfY(new() { Samples = 2_000_000 });
        Check.Near(4.5, moments.Mean, 0.0012);
        Check.Near(2.25, moments.Variance, 0.003);
        Check.Near(1.5, moments.StandardDeviation, 0.001);
        Check.Near(2.0 / 3, moments.Skewness, 0.003);
        Check.Near(2.0 / 3, moments.Kurtosis, 0.015);
        Check.Near(9 * 10 * 11 / 8.0, moments.Raw(3), 0.12);
        Check.Near(9.0 * 10 * 11 * 12 * 13 * 14 / 64, moments.Raw(6), 110);
        Check.Near(((20 * 81) + (24 * 9)) / 32.0, moments.Central(5), 0.7);
        Assert.Equal((1, 0), (moments.Raw(0).Value, moments.Central(1).Value));
        Assert.Equal(2_000_000, moments.Samples);
    }

    [Fact]
    public void TheErrorsOfANormalOutputAreTheTextbookOnes()
    {
        MomentsEstimate moments = AnyLaw.Normal.MomentsOfY();
        Check.Relative(1, Check.VariancePerSample(moments.Mean), 0.3);
        Check.Relative(2, Check.VariancePerSample(moments.Variance), 0.3);
        Check.Relative(0.5, Check.VariancePerSample(moments.StandardDeviation), 0.3);
        Check.Relative(6, Check.VariancePerSample(moments.Skewness), 0.3);
        Check.Relative(24, Check.VariancePerSample(moments.Kurtosis), 0.3);
    }

    [Fact]
    public void TheMeanIsThatOfTheMeanEstimator()
    {
        var options = new RunOptions { Samples = 200 };
        (Estimate mean, Estimate moment) = (AnyLaw.Normal.MeanOfY(options), AnyLaw.Normal.MomentsOfY(options).Mean);
        Assert.Equal(mean.Value, moment.Value, 1e-14);
        Assert.Equal(mean.Upper, moment.Upper, 1e-13);
    }

    [Theory]
    [InlineData(1e8, 1)]
    [InlineData(0, 1e100)]
    [InlineData(0, 1e-100)]
    public void AnOffsetOrAUnitChangesNoShape(double offset, double factor)
    {
        Distribution law = Distribution.Gamma(4, 1);
        MomentsEstimate near = new AnyLaw(law).MomentsOfY();
        MomentsEstimate far = new AnyLaw(law) { Offset = offset, Factor = factor }.MomentsOfY();
        Check.Relative(near.Variance.Value * factor * factor, far.Variance.Value, 1e-9);
        Check.Relative(near.Skewness.Value, far.Skewness.Value, 1e-9);
        Check.Relative(near.Kurtosis.StandardError, far.Kurtosis.StandardError, 1e-7);
    }

    [Fact]
    public void AnOffsetChangesNoShapeUnderBiasing()
    {
        MomentsEstimate near = new ShiftedNormal { By = 1 }.MomentsOfY();
        MomentsEstimate far = new ShiftedNormal { By = 1, Offset = 1e8 }.MomentsOfY();
        Assert.Equal(near.Variance.Value, far.Variance.Value, 1e-7);
        Assert.Equal(near.Skewness.Value, far.Skewness.Value, 1e-7);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(8)]
    public void BiasingFindsTheMomentsOfARareEvent(double shift)
    {
        const double P = 2.866515718791939e-7;
        MomentsEstimate moments = new ShiftedNormal { By = shift }.MomentsOfBeyond(new() { Samples = 1_000_000 });
        Check.Near(P, moments.Mean, 0.2 * P);
        Check.Near(P * (1 - P), moments.Variance, 0.2 * P);
    }

    [Fact]
    public void EveryMomentOfACauchyOutputHasAWarning()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            MomentsEstimate moments =
                new AnyLaw(Distribution.Cauchy(0, 1)).MomentsOfY(new() { Samples = 5000, Seed = seed });
            Estimate[] all =
                [moments.Mean, moments.StandardDeviation, moments.Skewness, moments.Kurtosis, moments.Raw(2)];
            Assert.All(all, figure => Assert.True(figure.Warnings.HasFlag(EstimateWarnings.HeavyTail)));
        }
    }

    [Fact]
    public void AFlatOutputIsWarnedOfUnlessNoInputCanChangeIt()
    {
        MomentsEstimate flat = new Constant().MomentsOfFlat(), certain = new Constant().MomentsOfFixed();
        Assert.Equal((2.5, 0, 0, 0), (flat.Mean.Value, flat.Variance.Upper, flat.Skewness.Value, flat.Kurtosis.Value));
        Assert.Equal(EstimateWarnings.NoVariation, flat.Kurtosis.Warnings);
        Assert.Equal((6.25, EstimateWarnings.None), (certain.Raw(2).Lower, certain.Warnings));
    }

    [Fact]
    public void TwoSamplesSayNothingOfTheErrorOfAVariance() =>
        Assert.Equal(double.PositiveInfinity, AnyLaw.Normal.MomentsOfY(new() { Samples = 2 }).Variance.Upper);

    [Fact]
    public void AnOrderBeyondTheAttributesIsRefused()
    {
        MomentsEstimate moments = AnyLaw.Normal.MomentsOfY(new() { Samples = 100 });
        Check.Refused(() => moments.Raw(7), "Y", "0 to 6", "Order");
        Check.Refused(() => moments.Central(-1), "0 to 6");
    }
}

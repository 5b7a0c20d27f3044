namespace McDsl.Tests.Posteriors;

/// <summary>
/// What holds for weights and for chains alike. The posterior is a normal of mean 0.8 and variance 0.2.
/// </summary>
public class EstimatorTests
{
    private const double HalfNormalMean = 0.7978845608028654;

    public static TheoryData<Type> Halves =>
        [typeof(Halved), typeof(HalvedScalar), typeof(HalvedChains), typeof(HalvedScalarChains)];

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, -1e6)]
    [InlineData(false, 1e4)]
    [InlineData(true, -1e6)]
    public void EveryEstimatorDescribesThePosterior(bool chains, double constant)
    {
        Observed model = chains ? new ObservedChains { Constant = constant } : new Observed { Constant = constant };
        Check.Near(0.8, model.MeanOfY(), 0.003);
        Check.Near(0.03681913506015132, model.ProbabilityOfNegative(), 0.0012);
        Check.Near(0.2, model.MomentsOfY().Variance, 0.002);
        Check.Near(0.8 - (1.959963984540054 * Math.Sqrt(0.2)), model.QuantilesOfY()[0.025], 0.008);
        Check.Near(0.5, model.HistogramOfY().Cdf(0.8), 0.004);
        Check.Near(2 * 0.8 * 0.2, model.CovarianceOfY().Covariance("Y", "Square"), 0.004);

        // E (X − 1)² is 0.24.
        Check.Near(constant - 0.48, model.MeanOfLogLikelihood(), 0.005);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DrawnSamplesFollowThePosterior(bool chains)
    {
        SampleSet samples = (chains ? new ObservedChains() : new Observed()).DrawSamples(new() { Samples = 20_000 });
        (double[] x, double[] weights) = (samples["X"].ToArray(), samples.Weights.ToArray());
        Assert.Equal((!chains, EstimateWarnings.None), (samples.IsWeighted, samples.Warnings));
        Assert.Equal(x, samples["Y"].ToArray());
        Assert.Equal(1, weights.Average(), 1e-9);
        Assert.Equal(0.8, x.Zip(weights, (value, weight) => value * weight).Average(), 0.02);
        Assert.InRange(samples.Samples, 19_900, 20_000);
        Assert.InRange(samples.Count, 12_000, chains ? 18_000 : 20_000);
    }

    [Fact]
    public void TheBootstrapOfChainsAllowsForAutocorrelation()
    {
        var options = new RunOptions { Samples = 20_000 };
        Estimate mean = new ObservedChains().MeanOfY(options);
        Estimate resampled = new ObservedChains().DrawSamples(options).Bootstrap("X", x => x.ToArray().Average(), 400);
        Assert.Equal(mean.Value, resampled.Value, 1e-12);
        Check.Relative(mean.StandardError, resampled.StandardError, 0.15);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnEventThatIsNeverSeenHasAnIntervalAndAWarning(bool chains)
    {
        Estimate never = (chains ? new ObservedChains() : new Observed()).ProbabilityOfNever();
        Assert.Equal((0, 0, EstimateWarnings.FewHits), (never.Value, never.Lower, never.Warnings));
        Check.Relative(-Math.Log(0.025) / never.EffectiveSamples, never.Upper, 0.01);
    }

    [Theory]
    [MemberData(nameof(Halves))]
    public void AnOutputCannotFailWhereTheLikelihoodIsZero(Type type)
    {
        var (model, options) = (Halve(type, double.NegativeInfinity), new RunOptions { Samples = 20_000 });
        Check.Near(HalfNormalMean, model.MeanOfRoot(options), 0.012);
        Check.Near(HalfNormalMean, model.MeanOfThrown(options), 0.012);
        Check.Near(HalfNormalMean, model.MeanOfIndexed(options), 0.012);
    }

    [Theory]
    [MemberData(nameof(Halves))]
    public void AnOutputFailsWhereThePosteriorHasMass(Type type)
    {
        Halved model = Halve(type, -1);
        foreach ((string name, Action run) in (ReadOnlySpan<(string, Action)>)
            [("Root", () => model.MeanOfRoot()), ("Thrown", () => model.MeanOfThrown())])
        {
            var failure = Assert.Throws<SampleException>(run);
            Assert.StartsWith(name, failure.Message, StringComparison.Ordinal);
            Assert.True(failure.Inputs["X"] < 0);
        }

        Estimate skipped = model.MeanOfRoot(new() { Samples = 20_000, OnNonFinite = NonFinite.Skip });
        Check.Near(
            HalfNormalMean, skipped with { Warnings = skipped.Warnings ^ EstimateWarnings.SkippedSamples }, 0.015);
    }

    [Theory]
    [MemberData(nameof(Halves))]
    public void ALogLikelihoodOfNaNOrInfinityFailsOrIsSkipped(Type type)
    {
        foreach (double bad in (double[])[double.NaN, double.PositiveInfinity])
        {
            var failure = Assert.Throws<SampleException>(() => Halve(type, bad).MeanOfThrown());
            Assert.StartsWith("LogLikelihood is ", failure.Message, StringComparison.Ordinal);
            Assert.True(failure.Inputs["X"] < 0);
            Estimate mean = Halve(type, bad).MeanOfThrown(new() { Samples = 20_000, OnNonFinite = NonFinite.Skip });
            Check.Near(HalfNormalMean, mean with { Warnings = mean.Warnings ^ EstimateWarnings.SkippedSamples }, 0.012);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALikelihoodThatIsZeroEverywhereGivesNoNumber(bool chains)
    {
        const double Nowhere = double.NegativeInfinity;
        Observed model = chains ? new ObservedChains { Constant = Nowhere } : new Observed { Constant = Nowhere };
        var options = new RunOptions { Samples = 20_000 };
        Estimate[] all =
        [
            model.MeanOfY(options), model.ProbabilityOfNegative(options), model.MomentsOfY(options).Variance,
            model.QuantilesOfY(options)[0.5], model.HistogramOfY(options).Cdf(0),
        ];
        Assert.All(all, estimate => Assert.True(estimate is { Value: double.NaN, Warnings: not 0, Samples: > 19_900 }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnErrorTargetIsMet(bool chains)
    {
        Observed model = chains ? new ObservedChains() : new Observed();
        Estimate mean = model.MeanOfY(new() { AbsoluteError = 0.002 });
        Check.Near(0.8, mean, 0.002 / 1.95);
        Assert.InRange(mean.Samples, 150_000, 700_000);
        Check.Near(0.8, model.QuantilesOfY(new() { AbsoluteError = 0.008 })[0.5], 0.004);
        Assert.Equal(
            EstimateWarnings.TargetNotMet, model.MeanOfY(new() { AbsoluteError = 1e-5, Samples = 30_000 }).Warnings);
    }

    [Fingerprint]
    internal static IEnumerable<double> Weights(RunOptions options) => Fingerprints.Of(
        new Observed().MeanOfY(options), new Observed().QuantilesOfY(options)[0.5], new Halved().MeanOfThrown(options));

    private static Halved Halve(Type type, double below)
    {
        var model = (Halved)Activator.CreateInstance(type);
        type.GetProperty(nameof(Halved.Below)).SetValue(model, below);
        return model;
    }
}

namespace McDsl.Tests.Estimators;

public class BootstrapTests
{
    [Theory]
    [InlineData("plain")]
    [InlineData("antithetic")]
    [InlineData("stratified")]
    [InlineData("stratified pairs")]
    [InlineData("hypercube")]
    [InlineData("sobol")]
    public void TheErrorIsThatOfTheDesign(string design)
    {
        // A stratum's two units are few, so the jackknife's own error is known only to about 10 %.
        var options = new RunOptions { Samples = 4800 };
        Estimate direct = Blend.Named(design).MomentsOfY(options).Raw(2);
        Estimate resampled = Blend.Named(design).DrawSamples(options).Bootstrap("Y", MeanSquare, resamples: 1000);
        Assert.Equal(direct.Value, resampled.Value, 1e-12);
        Check.Relative(
            direct.StandardError,
            resampled.StandardError,
            design.StartsWith("strat", StringComparison.Ordinal) ? 0.25 : 0.15);
    }

    [Fact]
    public void TheIntervalOfASkewedMeanIsEfronsBca()
    {
        SampleSet samples = new AnyLaw(Distribution.Exponential(1)).DrawSamples(new() { Samples = 100 });
        double[] values = samples["Y"].ToArray();
        double mean = values.Average(), squares = values.Sum(x => Math.Pow(x - mean, 2));

        // For a mean the bias correction equals the acceleration, and each end moves by a (2z² + 1) errors.
        double a = values.Sum(x => Math.Pow(x - mean, 3)) / (6 * Math.Pow(squares, 1.5));
        double error = Math.Sqrt(squares / 99 / 100);
        Estimate estimate = samples.Bootstrap("Y", Mean, resamples: 100_000);
        Check.Relative(error, estimate.StandardError, 0.01);
        Check.Relative(a * ((2 * 1.99 * 1.99) + 1) * error, ((estimate.Lower + estimate.Upper) / 2) - mean, 0.2);
        Check.Relative(2 * 1.984 * error, estimate.Upper - estimate.Lower, 0.03);
    }

    [Fact]
    public void TheWorkIsLinearAndTheSameOnAnyThreads()
    {
        SampleSet samples = AnyLaw.Normal.DrawSamples(new() { Samples = 5000 });
        int calls = 0;
        Estimate alone = samples.Bootstrap("Y", values => Mean(values) + (0 * calls++), resamples: 200);
        Assert.Equal(1 + 200 + 100, calls);
        Assert.Equal(alone, samples.Bootstrap("Y", Mean, resamples: 200, threads: 3));
    }

    [Fact]
    public void AConstantHasAnIntervalOfNoWidth()
    {
        Estimate estimate = new Constant().DrawSamples(new() { Samples = 500 }).Bootstrap("Flat", Mean);
        Assert.Equal(
            (2.5, 2.5, 0, EstimateWarnings.NoVariation),
            (estimate.Lower, estimate.Upper, estimate.StandardError, estimate.Warnings));
    }

    [Fact]
    public void TheMeanOfACauchyOutputHasAWarningAndItsMedianNone()
    {
        SampleSet samples = new AnyLaw(Distribution.Cauchy(0, 1)).DrawSamples(new() { Samples = 1001 });
        Assert.Equal(EstimateWarnings.HeavyTail, samples.Bootstrap("Y", Mean, 200).Warnings);
        Check.Near(
            0, samples.Bootstrap("Y", values => values.ToArray().Order().ElementAt(values.Length / 2), 200), 0.08);
    }

    [Fact]
    public void WeightsAreRefusedUnlessTheStatisticTakesThem()
    {
        SampleSet samples = new ShiftedNormal { By = 5 }.DrawSamples(new() { Samples = 4000 });
        Assert.Contains(
            "BootstrapWeighted", Assert.Throws<InvalidOperationException>(() => samples.Bootstrap("Y", Mean)).Message);
        Estimate tail = samples.BootstrapWeighted("Beyond", (hits, weights) => Dot(hits, weights) / hits.Length, 500);
        Check.Near(2.866515718791939e-7, tail, 1.3e-8);
    }

    [Fact]
    public void BadArgumentsAndFailuresComeThroughPlainly()
    {
        SampleSet samples = AnyLaw.Normal.DrawSamples(new() { Samples = 50 });
        int calls = 0;
        Check.Refused(() => samples.Bootstrap("W", Mean), "named W");
        Check.Refused(() => samples.Bootstrap("Y", Mean, resamples: 1), "resamples");
        Check.Refused(() => samples.Bootstrap("Y", _ => calls++ == 0 ? 1 : double.NaN), "NaN on a resample");
        Assert.Throws<OperationCanceledException>(
            () => samples.Bootstrap("Y", Mean, cancellationToken: new(canceled: true)));
        Assert.Equal(
            double.PositiveInfinity, AnyLaw.Normal.DrawSamples(new() { Samples = 1 }).Bootstrap("Y", Mean).Upper);
    }

    [Fingerprint]
    internal static IEnumerable<double> Resampling(RunOptions options) =>
        Fingerprints.Of(new SobolBlend().DrawSamples(options).Bootstrap("Y", MeanSquare, 100));

    private static double Mean(ReadOnlySpan<double> values) => values.ToArray().Average();

    private static double MeanSquare(ReadOnlySpan<double> values) => Dot(values, values) / values.Length;

    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}

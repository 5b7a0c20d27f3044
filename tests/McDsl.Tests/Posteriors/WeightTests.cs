namespace McDsl.Tests.Posteriors;

public partial class WeightTests
{
    // For the likelihood L, the share of effective samples is (E L)² / E L², and the variance of the ratio is
    // E L² (X − 0.8)² / (E L)² / n. Under L² the law is a normal of mean 8/9 and variance 1/9.
    [Fact]
    public void TheErrorAndTheEffectiveSamplesAreThoseOfARatio()
    {
        double share = Math.Exp(-0.8) / 5 / (Math.Exp(-4.0 / 9) / 3);
        Estimate mean = new Observed().MeanOfY();
        Assert.Equal(100_000, mean.Samples);
        Check.Relative(share * 100_000, mean.EffectiveSamples, 0.01);
        Check.Relative(
            Math.Sqrt(((1.0 / 9) + Math.Pow((8.0 / 9) - 0.8, 2)) / share / 100_000), mean.StandardError, 0.15);
    }

    [Theory]
    [InlineData(1, 1e-5)]
    [InlineData(8, 0.3)]
    public void WeightsThatCollapseAreWarnedOf(double datum, double error)
    {
        var model = new Observed { Datum = datum, Error = error };
        Estimate[] all =
            [model.MeanOfY(), model.MomentsOfY().Variance, model.QuantilesOfY()[0.5], model.ProbabilityOfNegative()];
        Assert.All(all, estimate => Assert.True(estimate.Warnings.HasFlag(EstimateWarnings.DegenerateWeights)));
        Assert.Contains("[Metropolis]", all[0].ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void BiasingAndDesignsCombineWithTheLikelihood()
    {
        var far = new Shifted { Datum = 10 };
        Check.Near(8, far.MeanOfY(), 1e-4);
        Check.Near(0.2, far.MomentsOfY().Variance, 1e-4);
        Check.Near(0.8, new Stratified().MeanOfY(), 3e-4);
        Check.Near(0.8, new Latin().MeanOfY(), 3e-4);
    }

    [Fact]
    public void OnlyTheOutputThatAsksGetsThePosterior()
    {
        Check.Near(0, new Mixed().MeanOfBefore(), 0.004);
        Check.Near(2, new Mixed().MeanOfAfter(), 0.006);
        Assert.False(new Mixed().DrawSamples(new() { Samples = 10 }).IsWeighted);
    }

    [MonteCarlo, Shift(nameof(X), 8), QuasiRandom] internal sealed partial class Shifted : Observed;

    [MonteCarlo, Stratified(nameof(X)), Antithetic] internal sealed partial class Stratified : Observed;

    [MonteCarlo, LatinHypercube] internal sealed partial class Latin : Observed;

    [MonteCarlo, Metropolis]
    internal sealed partial class Mixed
    {
        [Normal(0, 1)] public double X { get; set; }

        [Mean] public double Before => X;

        [Mean, Posterior(nameof(Tilt))] public double After => X;

        private double Tilt => 2 * X;
    }
}

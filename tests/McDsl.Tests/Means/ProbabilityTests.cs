using MathNet.Numerics;

namespace McDsl.Tests;

public partial class ProbabilityTests
{
    [Fact]
    public void ATailHasItsTextbookValue() =>
        Check.Near(
            0.022750131948179, new Tail { Limit = -2 }.ProbabilityOfBelow(new() { Samples = 1_000_000 }), 0.00016);

    [Fact]
    public void NoHitsGiveAnHonestUpperEndAndAWarning()
    {
        Estimate none = new Tail { Limit = -9 }.ProbabilityOfBelow(new() { Samples = 1000 });
        Assert.Equal((0, 0, EstimateWarnings.FewHits), (none.Value, none.Lower, none.Warnings));
        Check.Relative(1 - Math.Pow(0.025, 0.001), none.Upper, 1e-9);
        Assert.True(none.StandardError > 0);

        Estimate all = new Tail { Limit = 9 }.ProbabilityOfBelow(new() { Samples = 1000 });
        Assert.Equal((1, 1, EstimateWarnings.FewHits), (all.Value, all.Upper, all.Warnings));
        Check.Relative(Math.Pow(0.025, 0.001), all.Lower, 1e-9);
    }

    [Fact]
    public void FewHitsGetTheExactBinomialInterval()
    {
        Estimate estimate = new Tail { Limit = -2.5 }.ProbabilityOfBelow(new() { Samples = 1000 });
        double hits = Math.Round(1000 * estimate.Value);
        Assert.InRange(hits, 1, 19);
        Check.Relative(0.025, SpecialFunctions.BetaRegularized(hits, 1001 - hits, estimate.Lower), 1e-8);
        Check.Relative(0.975, SpecialFunctions.BetaRegularized(hits + 1, 1000 - hits, estimate.Upper), 1e-8);
    }

    [Fact]
    public void ARelativeTargetIsNotMetByHavingSeenNothing()
    {
        Estimate estimate =
            new Tail { Limit = -9 }.ProbabilityOfBelow(new() { RelativeError = 0.1, Samples = 300_000 });
        Assert.Equal(300_000, estimate.Samples);
        Assert.Equal(EstimateWarnings.FewHits | EstimateWarnings.TargetNotMet, estimate.Warnings);
    }

    [Fact]
    public void AnAbsoluteTargetWaitsUntilTheUpperEndMeetsIt()
    {
        Estimate estimate = new Tail { Limit = -9 }.ProbabilityOfBelow(new() { AbsoluteError = 1e-5 });
        Assert.InRange(estimate.Samples, -Math.Log(0.025) / 1.0001e-5, -2 * Math.Log(0.025) / 1e-5);
        Assert.InRange(estimate.Upper, 0, 1e-5);
    }

    [Fact]
    public void AMeanOfZerosNeverMeetsATarget()
    {
        Estimate estimate = new Tail { Limit = -9 }.MeanOfLoss(new() { AbsoluteError = 0.1, Samples = 200_000 });
        Assert.Equal(200_000, estimate.Samples);
        Assert.True(estimate.Warnings.HasFlag(EstimateWarnings.TargetNotMet));
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Tail
    {
        public double Limit { get; init; }

        [Normal(0, 1)] public double X { get; set; }

        [Probability] public bool Below() => X <= Limit;

        [Mean] public double Loss() => Math.Max(Limit - X, 0);
    }
}

namespace McDsl.Tests;

public partial class BiasingTests
{
    // Φ(limit), from mpmath.
    [Theory]
    [InlineData(-5, 2.866515718791939e-7)]
    [InlineData(-37, 5.725571222524577e-300)]
    public void AShiftReachesAnyTail(double limit, double exact) =>
        Check.Near(exact, new Tail { Limit = limit }.ProbabilityOfShifted(), 0.025 * exact);

    [Fact]
    public void AShiftsVarianceIsTheClosedForm()
    {
        // The second moment of the weighted indicator is e^25 Φ(−10).
        const double Exact = 2.866515718791939e-7;
        double variance = (Math.Exp(25) * 7.619853024160526e-24) - (Exact * Exact);
        Estimate estimate = new Tail { Limit = -5 }.ProbabilityOfShifted(new() { Samples = 1_000_000 });
        Check.Relative(variance, Check.VariancePerSample(estimate), 0.015);
        Check.Relative(Exact / variance, estimate.VarianceReduction, 0.015);
        Check.Relative(1e6 * Exact * Exact / (variance + (Exact * Exact)), estimate.EffectiveSamples, 0.015);
    }

    [Fact]
    public void ScalingAndAnyProposalAreUnbiased()
    {
        var model = new Tail { Limit = -4, Proposal = Distribution.Laplace(-4, 1) };
        Check.Near(3.167124183311992e-5, model.ProbabilityOfScaled(), 8e-7);
        Check.Near(3.167124183311992e-5, model.ProbabilityOfProposed(), 3e-7);
        Check.Near(Math.Exp(-20), model.ProbabilityOfLongWait(), 5e-11);
    }

    [Theory]
    [InlineData(-7, 1, 0)]
    [InlineData(0, 2.5, 0)]
    [InlineData(4, 0.5, 11)]
    public void EachWeightOfAMovedNormalIsTheRatioOfItsDensities(double shift, double factor, double about)
    {
        var model = new Moved { By = shift, Factor = factor, About = about };
        SampleSet samples = model.DrawSamples(new() { Samples = 99 });

        double biasedMean = about + (factor * (10 - about)) + shift;
        for (int i = 0; i < samples.Count; i++)
        {
            double x = samples["X"].Span[i];
            double ratio = MathNet.Numerics.Distributions.Normal.PDF(10, 3, x)
                / MathNet.Numerics.Distributions.Normal.PDF(biasedMean, 3 * factor, x);
            Check.Relative(ratio, samples.Weights.Span[i], 1e-11);
        }
    }

    [Fact]
    public void AShiftWhoseSquareOverflowsLeavesNoWeight() => Assert.Equal(
        new double[16], new Moved { By = 1e200, Factor = 1 }.DrawSamples(new() { Samples = 16 }).Weights.ToArray());

    [Fact]
    public void EachElementOfAnArrayCanHaveItsOwnShift() =>
        Check.Near(2.866515718791939e-7, new Tail().ProbabilityOfWeightedSum(), 3e-9);

    [Fact]
    public void ADrawThatTheLawExcludesCannotFailTheRun()
    {
        Check.Near(Math.Sqrt(Math.PI) / 2, new Positive().MeanOfRoot(), 0.004);
        Check.Near(1, new Positive().MeanOfGuarded(), 0.004);
        Check.Near(1, new ScalarPositive().MeanOfGuarded(), 0.004);
    }

    [Fact]
    public void MissingPartOfTheSupportSetsAWarning()
    {
        Estimate estimate = new Positive().MeanOfTruncatedByAccident();
        Assert.Equal(EstimateWarnings.MissingSupport, estimate.Warnings);
    }

    [Fact]
    public void WeightsThatDegenerateSetAWarning() =>
        Assert.True(new Tail().MeanOfShiftedTooFar().Warnings.HasFlag(EstimateWarnings.DegenerateWeights));

    [Fact]
    public void NoHitsUnderBiasingClaimNothing()
    {
        Estimate estimate = new Tail { Limit = -50 }.ProbabilityOfScaled();
        Assert.Equal((0, 1, EstimateWarnings.FewHits), (estimate.Lower, estimate.Upper, estimate.Warnings));
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Tail
    {
        private static readonly double[] Offsets = [3, 4];

        public double Limit { get; init; }
        public Distribution Proposal { get; init; }

        [Normal(0, 1)] public double X { get; set; }
        [Exponential(2)] public double Wait { get; set; }
        [Normal(0, 1, Count = 2)] public double[] Z { get; set; }

        [Probability, Shift(nameof(X), nameof(Limit))] public bool Shifted() => X <= Limit;

        [Probability, Scale(nameof(X), 3, About = 0.5)] public bool Scaled() => X <= Limit;

        [Probability, Bias(nameof(X), nameof(Proposal))] public bool Proposed() => X <= Limit;

        [Probability, Scale(nameof(Wait), 20)] public bool LongWait() => Wait > 10;

        [Probability, Shift(nameof(Z), nameof(Offsets))] public bool WeightedSum() => (3 * Z[0]) + (4 * Z[1]) > 25;

        [Mean, Shift(nameof(X), 6)] public double ShiftedTooFar() => X * X;
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    [Shift(nameof(E), -0.5)]
    private partial class Positive
    {
        [Exponential(1)] public double E { get; set; }

        [Mean] public double Root() => Math.Sqrt(E);

        [Mean] public double Guarded() => E >= 0 ? 1 : throw new InvalidOperationException();

        [Mean, Shift(nameof(E), 1)] public double TruncatedByAccident() => E;
    }

    [MonteCarlo, Scale(nameof(X), nameof(Factor), About = nameof(About)), Shift(nameof(X), nameof(By))]
    private sealed partial class Moved
    {
        public double By { get; init; }
        public double Factor { get; init; }
        public double About { get; init; }

        [Normal(10, 3)] public double X { get; set; }
    }

    [MonteCarlo(Vectorize = Vectorize.Never)]
    private sealed partial class ScalarPositive : Positive;
}

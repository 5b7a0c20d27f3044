namespace McDsl.Tests;

public partial class VarianceReductionTests
{
    private const double CauchyTail = 0.14758361765043327;

    private static readonly RunOptions Million = new() { Samples = 1_000_000 };

    [Fact]
    public void AntitheticPairsHaveTheTextbookVariance()
    {
        Estimate estimate = new Textbook().MeanOfPaired(Million);
        Check.Near(Math.E - 1, estimate, 1e-4);
        Check.Relative(0.0039125, Check.VariancePerSample(estimate) / 2, 0.007);
        Check.Relative(0.242036 / (2 * 0.0039125), estimate.VarianceReduction, 0.01);
    }

    [Fact]
    public void AControlHasTheTextbookVarianceFittedOrFixed()
    {
        Estimate fitted = new Textbook().MeanOfControlled(Million),
            given = new Textbook { Multiplier = 1.6903 }.MeanOfFixed(Million);
        Check.Near(Math.E - 1, fitted, 1e-4);
        Check.Relative(0.0039402, Check.VariancePerSample(fitted), 0.005);
        Check.Relative(0.242036 / 0.0039402, fitted.VarianceReduction, 0.008);
        Assert.Equal(fitted.Value, given.Value, 1e-6);

        // Var(e^U − U) = 0.242036 − 2 × 0.140859 + 1/12.
        Check.Relative(0.043651, Check.VariancePerSample(new Textbook { Multiplier = 1 }.MeanOfFixed(Million)), 0.007);
    }

    [Fact]
    public void ConstantAndCollinearControlsAreHarmless()
    {
        Estimate one = new Textbook().MeanOfControlled(), many = new Textbook().MeanOfOverControlled();
        Assert.Equal(one.Value, many.Value, 1e-12);
        Check.Relative(one.StandardError, many.StandardError, 1e-9);
        Assert.Equal(EstimateWarnings.None, many.Warnings);
    }

    [Fact]
    public void TwoControlsLeaveTheResidualOfTheirRegression()
    {
        // What the best quadratic leaves of e^U: the sum of its later Legendre coefficients' squares.
        Estimate estimate = new Textbook().MeanOfTwiceControlled(Million);
        Check.Near(Math.E - 1, estimate, 1e-5);
        Check.Relative(2.78354e-5, Check.VariancePerSample(estimate), 0.007);
    }

    [Fact]
    public void APerfectControlGivesTheAnswerAndAWrongMeanAWarning()
    {
        Estimate perfect = new Textbook().MeanOfLinear();
        Assert.InRange(3.5, perfect.Lower, perfect.Upper);
        Assert.InRange(perfect.Upper - perfect.Lower, 0, 1e-8);
        Assert.Equal(EstimateWarnings.ControlMismatch, new Textbook().MeanOfMisinformed().Warnings);
    }

    [Fact]
    public void StrataLeaveOnlyTheVarianceWithinThem()
    {
        // In k strata the variance of e^U is (e² − 1) / 24k², to a relative 1/k².
        Estimate estimate = new Textbook().MeanOfStrata(Million);
        Check.Near(Math.E - 1, estimate, 1e-5);
        Check.Relative(((Math.E * Math.E) - 1) / (24 * 64 * 64), Check.VariancePerSample(estimate), 0.01);
    }

    [Fact]
    public void TheFourCauchyTailEstimatorsHaveTheirVariances()
    {
        var model = new Cauchy();
        (Estimate Estimate, double Variance)[] cases =
        [
            (model.ProbabilityOfBeyond(Million), 0.1258),
            (model.MeanOfEitherSide(Million), 0.05201),
            (model.MeanOfComplement(Million), 0.02851),
            (model.MeanOfInverted(Million), 9.55e-5),
        ];
        Assert.All(cases, known => Check.Near(CauchyTail, known.Estimate, 0.0004));
        Assert.All(cases, known => Check.Relative(known.Variance, Check.VariancePerSample(known.Estimate), 0.009));
    }

    [Fact]
    public void AStepThatEveryReplicateMissesStillHasAnInterval()
    {
        Estimate estimate = new Textbook().ProbabilityOfHiddenStep(new() { Samples = 4096 });
        Assert.Equal(0.25, estimate.Value, 1e-3);
        Assert.InRange(0.25001, estimate.Lower, estimate.Upper);
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Textbook
    {
        [Uniform(0, 1)] public double U;

        public double Multiplier { get; init; }

        private double Square => U * U;

        [Mean, Antithetic] public double Paired() => Math.Exp(U);

        [Mean, ControlVariate(nameof(U), 0.5)] public double Controlled() => Math.Exp(U);

        [Mean, ControlVariate(nameof(U), 0.5, Multiplier = nameof(Multiplier))] public double Fixed() => Math.Exp(U);

        [Mean, ControlVariate(nameof(Tenth), 0.1), ControlVariate(nameof(U), 0.5), ControlVariate(nameof(Linear), 3.5)]
        public double OverControlled() => Math.Exp(U);

        [Mean, ControlVariate(nameof(U), 0.5), ControlVariate(nameof(Square), 1.0 / 3)]
        public double TwiceControlled() => Math.Exp(U);

        [Mean, ControlVariate(nameof(U), 0.5)] public double Linear() => (3 * U) + 2;

        [Mean, ControlVariate(nameof(U), 0.52)] public double Misinformed() => Math.Exp(U);

        [Mean, Stratified(nameof(U))] public double Strata() => Math.Exp(U);

        [Probability, QuasiRandom, ControlVariate(nameof(Square), 1.0 / 3)] public bool HiddenStep() => U < 0.25001;

        private double Tenth() => 0.1;
    }

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Cauchy
    {
        [Cauchy(0, 1)] public double C { get; set; }
        [Uniform(0, 2)] public double Wide { get; set; }
        [Uniform(0, 0.5)] public double Narrow { get; set; }

        [Probability] public bool Beyond() => C > 2;

        [Mean] public double EitherSide() => Math.Abs(C) > 2 ? 0.5 : 0;

        [Mean] public double Complement() => 0.5 - (2 / (Math.PI * (1 + (Wide * Wide))));

        [Mean] public double Inverted() => 1 / (2 * Math.PI * (1 + (Narrow * Narrow)));
    }
}

namespace McDsl.Tests;

public partial class CorrelationTests
{
    private const double FiveSigma = 2.866515718791939e-7;

    [Theory]
    [InlineData(0.6)]
    [InlineData(-0.9)]
    [InlineData(1)]
    public void TheCopulaGivesSheppardsQuadrantProbabilityForAnyLaws(double coefficient)
    {
        double exact = 0.25 + (Math.Asin(coefficient) / (2 * Math.PI));
        var model = new Tied { Coefficient = coefficient };
        Check.Near(exact, model.ProbabilityOfBothHigh(), 0.0016);
        Check.Near(exact, model.ProbabilityOfBothHighSobol(), 0.0002);
        Check.Near(exact, model.ProbabilityOfBiasedContinuous(), 0.003);
        Check.Near(exact, model.ProbabilityOfBiasedDiscrete(), 0.003);
    }

    [Fact]
    public void MarginalsAreKeptAndNormalsHaveTheCoefficient()
    {
        Check.Near(0.5, new Tied().MeanOfWaiting(), 0.0016);
        Check.Near(0.6 * 2 * 3, new Normals().MeanOfProduct(), 0.025);
    }

    [Fact]
    public void BiasingSeveralUsesTheJointDensity()
    {
        Check.Near(0.25 + (Math.Asin(0.6) / (2 * Math.PI)), new Tied().ProbabilityOfBothBiased(), 0.003);
        Check.Near(FiveSigma, new Normals().ProbabilityOfBothShifted(), 0.01 * FiveSigma);
    }

    [Fact]
    public void AnUnbiasedInputFollowsABiasedOneIntoItsTail() =>
        Check.Near(FiveSigma, new Normals().ProbabilityOfOneShifted(), 0.04 * FiveSigma);

    [Fact]
    public void AnIntegralDoesNotDependOnTheCorrelation() =>
        Check.Near(Math.Sqrt(Math.PI) * 9, new Normals().IntegralOfBell(new() { Samples = 1_000_000 }), 0.05);

    [Fact]
    public void StrataApplyToTheCorrelatedInputItself() =>
        Assert.InRange(new Normals().MeanOfStratified().VarianceReduction, 100, 1000);

    [Fact]
    public void BadCoefficientsAreRefused()
    {
        Check.Refused(() => new Tied { Coefficient = 1.5 }.MeanOfWaiting(), "Coefficient", "1.5");
        Check.Refused(() => new Normals { Third = -0.9 }.MeanOfProduct(), "A, B, C", "positive semi-definite");
        Check.Refused(() => new Tied { Coefficient = 1 }.ProbabilityOfBothBiased(), "no joint density");
    }

    [Fingerprint]
    internal static IEnumerable<double> Copula(RunOptions options) =>
        Fingerprints.Of(new Tied().ProbabilityOfBothBiased(options with { Samples = 20_000 }),
            new Normals().MeanOfProduct(options));

    // Each input's median is known: ln 2 / 2, and between 2 and 3.
    [MonteCarlo(Vectorize = Vectorize.Required)]
    [Correlation(nameof(Wait), nameof(Heads), nameof(Coefficient))]
    private sealed partial class Tied
    {
        private static readonly Distribution Loaded = Distribution.Binomial(0.65, 5);

        public double Coefficient { get; init; } = 0.6;

        [Exponential(2)] public double Wait { get; set; }
        [Binomial(0.5, 5)] public int Heads { get; set; }

        [Mean] public double Waiting() => Wait;

        [Probability] public bool BothHigh() => Wait > Math.Log(2) / 2 && Heads >= 3;

        [Probability, QuasiRandom] public bool BothHighSobol() => BothHigh();

        [Probability, Scale(nameof(Wait), 2)] public bool BiasedContinuous() => BothHigh();

        [Probability, Bias(nameof(Heads), nameof(Loaded))] public bool BiasedDiscrete() => BothHigh();

        [Probability, Scale(nameof(Wait), 1.5), Bias(nameof(Heads), nameof(Loaded))]
        public bool BothBiased() =>
            BothHigh();
    }

    // A + B has the variance 4 + 9 + 2 × 3.6 = 20.2.
    [MonteCarlo(Vectorize = Vectorize.Required)]
    [Correlation(nameof(A), nameof(B), 0.6), Correlation(nameof(B), nameof(C), 0.5)]
    [Correlation(nameof(A), nameof(C), nameof(Third))]
    private sealed partial class Normals
    {
        public double Third { get; init; } = 0.2;

        [Normal(1, 2)] public double A { get; set; }
        [Normal(0, 3)] public double B { get; set; }
        [Uniform(0, 1)] public double C { get; set; }

        [Mean] public double Product() => (A - 1) * B;

        [Mean, Stratified(nameof(B))] public double Stratified() => B;

        [Probability, Shift(nameof(A), 8.5), Shift(nameof(B), 14)]
        public bool BothShifted() =>
            A + B > 1 + (5 * Math.Sqrt(20.2));

        [Probability, Shift(nameof(B), 14)] public bool OneShifted() => BothShifted();

        [Integral(nameof(A))] public double Bell() => Math.Exp(-A * A) * B * B;
    }
}

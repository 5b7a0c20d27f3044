namespace McDsl.Tests.Estimators;

public partial class CovarianceTests
{
    [Fact]
    public void OutputsAndInputsHaveTheirKnownCovariances()
    {
        CovarianceEstimate result = new Pair().CovarianceOfSum();
        Assert.Equal(["Sum", "Difference", "A", "Coin"], result.Names);
        Check.Near(4 + 1 + 2, result.Covariance("Sum", "Sum"), 0.036);
        Check.Near(4 - 1, result.Covariance("Difference", "Sum"), 0.02);
        Check.Near(3 / Math.Sqrt(7 * 3), result.Correlation("Sum", "Difference"), 0.0022);
        Check.Near(5 / (2 * Math.Sqrt(7)), result.Correlation("A", "Sum"), 4e-4);
        Check.Near(0, result.Correlation("Sum", "Coin"), 0.0036);
        Check.Near(0.21, result.Covariance("Coin", "Coin"), 7e-4);
        Assert.Equal(1, result.Correlation("A", "A").Lower);
        Check.Refused(() => result.Covariance("Sum", "B"), "named B", "Sum, Difference, A, Coin");
    }

    [Fact]
    public void TheErrorOfACorrelationIsTheTextbookOne() =>
        Check.Relative(
            1 - 0.36, Math.Sqrt(Check.VariancePerSample(new Blend().CovarianceOfY().Correlation("Y", "B"))), 0.15);

    [Fact]
    public void AnOffsetChangesNothing() => Assert.Equal(
        new Pair().CovarianceOfSum().Covariance("Sum", "A").Value,
        new Pair { Offset = 1e8 }.CovarianceOfSum().Covariance("Sum", "A").Value,
        1e-8);

    [Fact]
    public void APerfectCorrelationStaysWithinOne()
    {
        Estimate correlation = new Pair().CovarianceOfMirror().Correlation("Mirror", "A");
        Assert.InRange(correlation.Lower, -1, correlation.Value);
        Assert.InRange(correlation.Upper, correlation.Value, -1 + 1e-12);
        Assert.Equal(EstimateWarnings.None, correlation.Warnings);
    }

    [Fact]
    public void AConstantHasNoCorrelationAndAWarning()
    {
        Estimate correlation = new Constant().CovarianceOfFlat().Correlation("Flat", "X");
        Assert.Equal((0, EstimateWarnings.NoVariation), (correlation.Value, correlation.Warnings));
    }

    [MonteCarlo(Vectorize = Vectorize.Required), Correlation(nameof(A), nameof(B), 0.5)]
    private sealed partial class Pair
    {
        public double Offset { get; init; }

        [Normal(1, 2)] public double A { get; set; }

        [Normal(0, 1)] public double B { get; set; }

        [Bernoulli(0.3)] public bool Coin { get; set; }

        [Covariance(nameof(Difference), nameof(A), nameof(Coin), nameof(Sum), nameof(A))]
        public double Sum() => Offset + A + B;

        public double Difference() => A - B;

        [Covariance(nameof(A))]
        public double Mirror() => 1 - (3 * A);
    }
}

using static McDsl.Distribution;

// These laws are mistakes on purpose.
#pragma warning disable MCD026

namespace McDsl.Tests.Distributions;

/// <summary>Laws with values beyond the range of a double.</summary>
public partial class RangeTests
{
    private const string Meant = "these are the mean and deviation of the logarithm; for a mean of 500 and a deviation"
        + " of 270 write Mean = 500, StandardDeviation = 270";

    private static readonly RunOptions Few = new() { Samples = 4000 };

    [Fact]
    public void ALogNormalThatWasGivenItsMomentsSaysSo()
    {
        Check.Refused(() => new Claims().MeanOfOfConstants(Few), "Constants: LogNormal(500, 270)", Meant);
        Check.Refused(() => new Claims().ProbabilityOfOfMembers(Few), "Members: ", Meant);
        Check.Refused(() => new Claims().DrawSamples(Few), Meant);

        Distribution law = LogNormal(500, 270);
        Distribution[] uses = [law, law.Truncate(1, double.PositiveInfinity), Mixture((99, Gamma(2, 1)), (1, law))];
        Assert.All(uses, use => Check.Refused(() => new AnyLaw { Law = use }.MeanOfValue(Few), Meant));
        Check.Refused(() => new AnyLaw { Law = Gamma(2, 1), Proposal = law }.ProbabilityOfBiased(Few), Meant);
    }

    [Theory]
    [InlineData(8000, 1200, "Mean = 8000, StandardDeviation = 1200")]
    [InlineData(500, 50, "Mean = 500, StandardDeviation = 50")]
    [InlineData(-800, 1, "of the logarithm.")]
    public void SoDoOthersOutOfRange(double mu, double sigma, string advice) =>
        Check.Refused(() => new AnyLaw { Law = LogNormal(mu, sigma) }.MeanOfValue(Few), advice);

    [Fact]
    public void AnOutputThatDoesNotReadItStillRuns() => Check.Near(500, new Claims().MeanOfAsMeant(), 1);

    [Theory]
    [InlineData("LogNormal 0 100", 1, 0.5, false)]
    [InlineData("LogNormal 500 270 | 0 1e300", 1e217, 0.3428, false)]
    [InlineData("Pareto 1 0.04", 1e10, 0.3981, false)]
    [InlineData("Gamma 0.001 0.001", 1e-100, 0.2107, false)]
    [InlineData("Pareto 1 0.01", 1e30, 0.5012, true)]
    [InlineData("Weibull 0.001 1", 1, 0.3679, true)]
    [InlineData("StudentT 0 1 0.01", 0, 0.5, true)]
    [InlineData("Cauchy 0 1e305", 1e305, 0.25, true)]
    [InlineData("LogNormalByMoments 1e308 1e308", 1e308, 0.3386, true)]
    public void AnyOtherLawRunsAndIsWarnedOfIfItIsOutOfRange(string law, double limit, double exact, bool isWarned)
    {
        Estimate estimate = new AnyLaw { Law = Laws.Parse(law), Limit = limit }.ProbabilityOfOnSobolPoints(Few);
        Assert.Equal(exact, estimate.Value, 0.004);
        Assert.Equal(isWarned, estimate.Warnings.HasFlag(EstimateWarnings.OutOfRange));
    }

    [Fact]
    public void ABetaShapeThatWouldOverflowIsRefused() => Check.Refused(() => Beta(1e-30, 1.7e308), "b must be");

    [MonteCarlo]
    private sealed partial class Claims
    {
        public double Usual { get; init; } = 500;
        public double Spread { get; init; } = 270;

        [LogNormal(500, 270)] public double Constants { get; set; }
        [LogNormal(nameof(Usual), nameof(Spread), Count = 2)] public double[] Members { get; set; }
        [LogNormal(Mean = 500, StandardDeviation = 270)] public double Moments { get; set; }

        [Mean] public double OfConstants() => Constants;

        [Probability] public bool OfMembers() => Members[0] > 1000;

        [Mean] public double AsMeant() => Moments;
    }
}

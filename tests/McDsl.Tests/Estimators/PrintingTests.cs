using System.Globalization;

namespace McDsl.Tests.Estimators;

public class PrintingTests
{
    [Fact]
    public void QuantilesNameTheRowsThatAreInDoubt()
    {
        Estimate open = Figure(31.4, 2) with { Upper = double.PositiveInfinity, Warnings = EstimateWarnings.FewHits };
        var result = new QuantilesEstimate
        {
            Output = "Load",
            Probabilities = [1e-6, 0.999],
            Quantiles = [Figure(-1.23456, 0.02), open],
            TailMeans = [Figure(-2.5, 0.2), open],
        };
        AssertPrints(
            """
            Quantiles of Load, from 12,000 samples
                                 Estimate      95 % interval
              Quantile 1e-6        -1.235   -1.255 to -1.215
              Quantile 0.999         31.4   29.4 to Infinity
              Mean below 1e-6       -2.50     -2.70 to -2.30
              Mean above 0.999       31.4   29.4 to Infinity
            Warning (Quantile 0.999, Mean above 0.999): few hits or none; use more samples or a biasing density
            """,
            result);
    }

    [Fact]
    public void AHistogramHasBarsAndLeavesOutEmptyEnds()
    {
        var result = new HistogramEstimate
        {
            Output = "Gap",
            Edges = [9, 9.5, 10, 10.5],
            Density = [Figure(0, 0), Figure(1.6, 0.02), Figure(0.2, 0.01)],
            Below = Figure(0, 0),
            Above = Figure(0.1, 0.005),
            CdfPoints = [],
        };
        AssertPrints(
            """
            Histogram of Gap, from 12,000 samples
                                        Density      95 % interval
               9.50 to 10.00              1.600     1.580 to 1.620   ########################################
              10.00 to 10.50              0.200     0.190 to 0.210   #####
              Probability above 10.50    0.1000   0.0950 to 0.1050
            """,
            result);
    }

    [Fact]
    public void SensitivityIsARankingWithAdvice()
    {
        var result = new SensitivityEstimate
        {
            Output = "Sag",
            Order = 2,
            Variance = Figure(4, 0.1),
            Inputs = ["Load", "Span", "Width"],
            MainIndices = [Figure(0.9, 0.01), Figure(0.05, 0.002), Figure(0, 0)],
            TotalIndices = [Figure(0.95, 0.01), Figure(0.1, 0.002), Figure(0.001, 0.0001)],
            Interactions = [new(["Load", "Span"], Figure(0.05, 0.003)), new(["Load", "Width"], Figure(0, 0))],
        };
        AssertPrints(
            """
            Sensitivity of Sag, from 12,000 samples
                              Main      95 % interval    Total      95 % interval
              Load          0.9000   0.8900 to 0.9100   0.9500   0.9400 to 0.9600   ################### work on this
              Span          0.0500   0.0480 to 0.0520   0.1000   0.0980 to 0.1020   ##
              Width         0.0000   0.0000 to 0.0000   0.0010   0.0009 to 0.0011   can be fixed
              Load x Span   0.0500   0.0470 to 0.0530
            """,
            result);
    }

    [Fact]
    public void ALargeValueKeepsEveryDigitThatItsErrorSupports() =>
        Assert.StartsWith("1.0000000000000025e15 ± ", Figure(1e15 + 2.5, 0.5).ToString(), StringComparison.Ordinal);

    private static Estimate Figure(double value, double reach) => new()
    {
        Value = value,
        StandardError = reach / 2,
        Lower = value - reach,
        Upper = value + reach,
        Confidence = 0.95,
        Samples = 12_000,
    };

    private static void AssertPrints(string expected, object result)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new("") { NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            Assert.Equal(expected.ReplaceLineEndings(), result.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}

using System.Globalization;

namespace McDsl.Tests;

public class EstimateTextTests
{
    [Theory]
    [InlineData(1.7182818, 0.00123, "1.7183 ± 0.0012 (95 % interval 1.7171 to 1.7195, 100,000 samples)")]
    [InlineData(0.0254571, 2.5e-5, "0.025457 ± 0.000025 (95 % interval 0.025432 to 0.025482, 100,000 samples)")]
    [InlineData(2.8665157e-7, 4.3e-9, "2.867e-7 ± 4.3e-9 (95 % interval 2.824e-7 to 2.910e-7, 100,000 samples)")]
    [InlineData(1000000000.0123, 0.0062,
        "1000000000.0123 ± 0.0062 (95 % interval 1000000000.0061 to 1000000000.0185, 100,000 samples)")]
    [InlineData(-123456, 2345, "-123500 ± 2300 (95 % interval -125800 to -121100, 100,000 samples)")]
    public void ItRoundsToTheErrorInAnyCulture(double value, double reach, string expected)
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.Equal(expected, Of(value, reach).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        }
    }

    [Fact]
    public void EveryWarningIsSpelledOutInItsOwnWords()
    {
        EstimateWarnings[] warnings = [.. Enum.GetValues<EstimateWarnings>().Skip(1)];
        string[] texts = [.. warnings.Select(warning => (Of(1, 0.1) with { Warnings = warning }).ToString())];
        Assert.All(texts, text => Assert.Contains("Warning: ", text, StringComparison.Ordinal));
        Assert.Equal(warnings.Length, texts.Distinct().Count());
    }

    [Fact]
    public void TheDefaultPrints() => Assert.StartsWith("0 ", default(Estimate).ToString(), StringComparison.Ordinal);

    private static Estimate Of(double value, double reach) => new()
    {
        Value = value,
        StandardError = reach / 1.96,
        Lower = value - reach,
        Upper = value + reach,
        Confidence = 0.95,
        Samples = 100_000,
    };
}

using System.Text.RegularExpressions;

namespace McDsl.Generator.Tests;

/// <summary>The hash by which a checkpoint knows that it belongs to this code.</summary>
public partial class CodeIdentityTests
{
    private const string Source = """
        [MonteCarlo]
        public partial class Beam
        {
            private const double Span = 2;
            [Normal(0, 1)] public double X;
            [Mean, Shift(nameof(X), 1)] public double Value() => Formulas.Ratio(X, Span) + Formulas.Table[0] + Half(3);
            private double Half(int n, int parts = 2) => n / parts;
            public string Label() => "beam";
        }

        public static class Formulas
        {
            public static readonly double[] Table = [5];
            public static double Ratio(double a, double b) => a / b;
        }
        """;

    private static readonly Lazy<string> Original = new(() => CodeOf(Source));

    [Theory]
    [InlineData("+ Half", "- Half")]
    [InlineData("a / b", "a * b")]
    [InlineData("double a, double b", "double b, double a")]
    [InlineData("int n,", "double n,")]
    [InlineData("parts = 2", "parts = 4")]
    [InlineData("Span = 2", "Span = 3")]
    [InlineData("[5]", "[6]")]
    [InlineData("Normal(0, 1)", "Normal(1, 1)")]
    [InlineData("nameof(X), 1", "nameof(X), 2")]
    public void AnEditThatChangesTheAnswerChangesTheHash(string before, string after) =>
        Assert.NotEqual(Original.Value, CodeOf(Source.Replace(before, after)));

    [Theory]
    [InlineData("a / b", "a /* over */\r\n/b")]
    [InlineData("\"beam\"", "\"girder\"")]
    [InlineData("public string Label", "public int Other; public string Label")]
    [InlineData("private double Half", "/// <summary>Halves.</summary>\npublic double Half")]
    public void AnyOtherEditKeepsIt(string before, string after)
    {
        Assert.Contains(before, Source);
        Assert.Equal(Original.Value, CodeOf(Source.Replace(before, after)));
    }

    private static string CodeOf(string source) =>
        Assert.Single(Hash().Matches(new Build(source).CodeOf("Beam"))).Value;

    [GeneratedRegex("Code = \"[0-9a-f]{16}\"")]
    private static partial Regex Hash();
}

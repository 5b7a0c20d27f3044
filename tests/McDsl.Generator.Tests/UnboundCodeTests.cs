using System.Text.RegularExpressions;

namespace McDsl.Generator.Tests;

/// <summary>The hash of a model that uses members of another generator's, as Limit and Shape are here.</summary>
public partial class UnboundCodeTests
{
    private const string Source = """
        [MonteCarlo]
        public partial class Beam
        {
            private double _limit;
            private Section _shape;
            [Normal(0, 1)] public double X;
            [Mean] public double Value() => Half(Limit) + Shape.Area(X) + new Section(Limit).Depth + Limit.Twice();
            private double Half(double x) => Formulas.Ratio(x, 2);
            public string Label() => "beam";
        }

        public class Section
        {
            public double Depth;
            public Section(double width) => Depth = width * 7;
            public double Area(double x) => x * 11;
        }

        public static class Formulas
        {
            public static double Ratio(double a, double b) => a / b;
            public static double Twice(this double x) => x + x;
        }
        """;

    private static readonly Lazy<(string Code, string First)> Original = new(() => HashesOf(Source));

    [Theory]
    [InlineData("x, 2", "x, 3")]
    [InlineData("a / b", "a * b")]
    [InlineData("* 7", "* 8")]
    [InlineData("* 11", "* 12")]
    [InlineData("x + x", "x * x")]
    public void AnEditToAHelperChangesTheHashButNotTheFirstReleases(string before, string after)
    {
        (string code, string first) = HashesOf(Source.Replace(before, after));
        Assert.NotEqual(Original.Value.Code, code);
        Assert.Equal("93e0e55a0fd7b1d9", first);
    }

    [Fact]
    public void AnyOtherEditKeepsIt() => Assert.Equal(Original.Value, HashesOf(Source.Replace("beam", "girder")));

    private static (string, string) HashesOf(string source)
    {
        Match found = Hashes().Match(new Build(source).CodeOf("Beam"));
        Assert.True(found.Success);
        return (found.Groups[1].Value, found.Groups[2].Value);
    }

    [GeneratedRegex(@" Code = ""(\w+)"";\s+FirstCode = ""(\w+)""")]
    private static partial Regex Hashes();
}

namespace McDsl.Generator.Tests;

/// <summary>
/// Models that are very long or very deep. Each is translated, or takes the scalar path and says why.
/// </summary>
public class LimitTests
{
    [Fact]
    public void ASumOf2000TermsIsTranslated() =>
        AssertTranslated($"[Mean] public double Value() => {Repeat(2000, i => $"{i} * X", " + ")};");

    [Fact]
    public void AHundredEarlyReturnsAreTranslated()
    {
        string returns = Repeat(100, i => $"if (X < {i} / 100.0) return {i} / (int)(X + 1);");
        AssertTranslated($"[Mean] public double Value() {{ {returns} return 0; }}");
    }

    [Fact]
    public void HelpersThatEachCallTheNextTwiceGetOneMethodEach()
    {
        // It is compiled but not run, as a sample takes 2^30 calls.
        Build build = Model($$"""
            [Mean] public double Value() => F0(X);
            {{Repeat(30, i => $"double F{i}(double x) => F{i + 1}(x) + F{i + 1}(x * X);")}}
            double F30(double x) => x;
            """);
        Build.AssertNone(build.Findings);
        Assert.NotEmpty(build.Models);
        Assert.InRange(build.CodeOf("Model").Split("private Vector512<double> F").Length, 31, 33);
    }

    [Fact]
    public void ABillionCopiesOfLocalFunctionsTakeTheScalarPath() => AssertReason("operations", Model($$"""
        [Mean]
        public double Value()
        {
            double total = X;
            {{Repeat(30, i => $"void F{i}() {{ F{i + 1}(); F{i + 1}(); }}")}}
            void F30() => total++;
            F0();
            return total;
        }
        """));

    [Fact]
    public void ALongChainOfHelpersIsCalledLaneByLaneFromTheLimitOn()
    {
        Build build = Model($$"""
            [Mean] public double Value() => F0(X);
            {{Repeat(1000, i => $"double F{i}(double x) => F{i + 1}(x) + 1;")}}
            double F1000(double x) => x;
            """);
        AssertReason("levels deep", build);
        Differential.AssertAgrees(build.Models.Single());
    }

    [Fact]
    public void AConditionalNestedPastTheLimitTakesTheScalarPath()
    {
        Build build =
            Model($"[Mean] public double Value() => {Repeat(400, i => $"X < {i + 1} / 400.0 ? {i} / 133.0 :")} 0;");
        AssertReason("levels deep", build);
        Estimates.AssertNear(1.5, Estimates.Mean((object)build.Create("Model")));
    }

    [Theory]
    [InlineData("", " + X", 2000)]
    [InlineData("X switch { < 0.5 => 1, _ => ", " }", 30)]
    [InlineData("X < 0.5 ? X : ", "", 400)]
    public void AMarginOfALongOrDeepFormulaCompilesOrIsAskedFor(string opening, string closing, int times)
    {
        string formula = Repeat(times, _ => opening) + "Math.Min(X, 0.7)" + Repeat(times, _ => closing);
        Build build = Model($"[Probability, AutoBias] public bool Value() => ({formula}) > 0.9;");
        Assert.NotEmpty(build.Models);
        Assert.NotEqual(
            build.Findings.Any(found => found.Id == "MCD022"), build.CodeOf("Model").Contains("ValueMargin("));
    }

    [Fact]
    public void ASumOf2000MaximaHasAMargin()
    {
        string sum = Repeat(2000, i => $"Math.Max(X, {i} / 2000.0)", " + ");
        dynamic model = new Build($$"""
            [MonteCarlo(Vectorize = Vectorize.Never)]
            public partial class Model
            {
                [Uniform(0, 1)] public double X = 0.5;
                [Probability, AutoBias] public bool Value() => {{sum}} > 1900;
            }
            """).Create("Model");

        // Half of the terms are 0.5, and the rest are 1000 / 2000 to 1999 / 2000.
        Assert.Equal(1900 - (500 + 749.75), MarginTests.MarginOf((object)model, "Value").Value, tolerance: 1e-9);
    }

    [Fact]
    public void AnArrayOf100000DrawsCostsNoMoreCodeThanAShortOne()
    {
        Build build = Model("""
            [Uniform(0, 1, Count = 100_000)] public double[] Z = [];
            [Mean] public double Value() => X + Z.Average();
            """);
        Build.AssertNone(build.Findings);
        Assert.InRange(build.CodeOf("Model").Length, 0, 12_000);
        Estimates.AssertNear(1, Estimates.Mean((object)build.Create("Model"), samples: 256));
    }

    private static string Repeat(int count, Func<int, string> text, string separator = "\n") =>
        string.Join(separator, Enumerable.Range(0, count).Select(text));

    private static Build Model(string members) =>
        new($"[MonteCarlo] public partial class Model {{ [Uniform(0, 1)] public double X; {members} }}");

    private static void AssertReason(string reason, Build build) =>
        Assert.Contains(reason, Assert.Single(build.Findings).GetMessage(null));

    private static void AssertTranslated(string members)
    {
        Build build = Model(members);
        Build.AssertNone(build.Findings);
        Differential.AssertAgrees(build.Models.Single());
    }
}

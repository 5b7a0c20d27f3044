using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Tests;

/// <summary>What an edit makes the generator write again.</summary>
public class CachingTests
{
    private static readonly string[] Sources =
    [
        Model("Beam", "Shared.Twice(X)"),
        Model("Column", "X > 0 ? Math.Exp(X) : new[] { 1.0, 2.0 }[0]"),
        "public static class Shared { public static double Twice(double x) => 2 * x; }",
        "public class Unrelated { public int Count => 1; }",
    ];

    [Theory]
    [InlineData(3, "=> 1", "=> 2", "")]
    [InlineData(0, "[MonteCarlo]", "// A comment that moves everything.\n\n[MonteCarlo]", "")]
    [InlineData(0, "[Mean]", "public string Label => \"\"; [Mean]", "")]
    [InlineData(1, "Math.Exp", "Math.Log", "Column")]
    [InlineData(1, "Normal(0, 1)", "Normal(0, 2)", "Column")]
    [InlineData(2, "2 * x", "x + x", "Beam")]
    public void AnEditRegeneratesOnlyTheModelsThatItChanges(int file, string before, string after, string changed)
    {
        var project = new UserProject(Sources);
        CSharpCompilation compilation = project.Compile();
        GeneratorDriver driver = project.CreateDriver().RunGenerators(compilation);
        SyntaxTree old = compilation.SyntaxTrees[file];
        SyntaxTree edited =
            CSharpSyntaxTree.ParseText(Sources[file].Replace(before, after), project.Parsing, old.FilePath);
        Assert.NotEqual(old.ToString(), edited.ToString());

        GeneratorRunResult result =
            driver.RunGenerators(compilation.ReplaceSyntaxTree(old, edited)).GetRunResult().Results[0];

        IncrementalGeneratorRunStep[] writes = [.. result.TrackedOutputSteps.SelectMany(steps => steps.Value)];
        Assert.Equal(2, writes.Length);
        Assert.Equal(changed, string.Concat(writes
            .Where(write => write.Outputs[0].Reason != IncrementalStepRunReason.Cached)
            .Select(write => write.Inputs[0].Source.Outputs[write.Inputs[0].OutputIndex].Value)
            .Select(model => ((Specs.ModelSpec)model).TypeName)));
    }

    private static string Model(string name, string value) =>
        $$"""
        [MonteCarlo]
        public partial class {{name}} { [Normal(0, 1)] public double X; [Mean] public double Y() => {{value}}; }
        """;
}

using CsCheck;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Tests;

/// <summary>Source as it is while someone types: cut short, or with tokens lost, doubled or replaced.</summary>
public class MangledSourceTests
{
    private static readonly string[] Folders = ["Exact", "LaneByLane", "Scalar", "Ordinary", "State", "Diagnostics"];

    /// <summary>Each file of the corpus once for each model in it, with the other models left out.</summary>
    private static readonly string[] Originals =
    [
        .. Folders.SelectMany(Corpus.Read).Select(source => CSharpSyntaxTree.ParseText(Markup.Strip(source)).GetRoot())
            .SelectMany(root => ModelsIn(root).Select(kept => root.RemoveNodes(
                ModelsIn(root).Where(other => !other.Span.IntersectsWith(kept.Span)),
                SyntaxRemoveOptions.KeepNoTrivia)))
            .Select(root => root.ToFullString())
            .SelectMany(source => new[] { source, Corpus.WithAutoBias(source) }),
    ];

    private static readonly Gen<string> Mangled = Gen.OneOfConst(Originals).SelectMany(Mangle)
        .SelectMany(once => Gen.OneOf(Gen.Const(once), Mangle(once)));

    [Fact]
    public void NeitherTheGeneratorNorTheAnalyzerThrows()
    {
        List<(string Fault, string Source)> failures = [];
        foreach (int number in FuzzRun.Cases(byDefault: 40))
        {
            string source = Mangled.Draw(number);

            // The compiler itself throws on a few, such as an extension block that has lost its parameter.
            if (Record.Exception(() => Check(new Build(source))) is { } failure
                && Record.Exception(() => new UserProject(source).Compile().GetDiagnostics()) is null)
            {
                failures.Add(
                    ($"Case {number}: {(failure is Xunit.Sdk.XunitException ? failure.Message : failure)}", source));
            }
        }

        FuzzRun.AssertNone(failures);
    }

    private static void Check(Build build)
    {
        Assert.All(build.Findings, found => Assert.True(found.Location.IsInSource));
        Build.AssertNone(build.Generated
            .SelectMany(file => build.Compilation.GetSemanticModel(file.SyntaxTree).GetDiagnostics())
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Take(1));
    }

    private static IEnumerable<TypeDeclarationSyntax> ModelsIn(SyntaxNode root) =>
        root.DescendantNodes().OfType<TypeDeclarationSyntax>()
            .Where(type => type.AttributeLists.ToString().Contains("MonteCarlo", StringComparison.Ordinal));

    private static Gen<string> Mangle(string source)
    {
        SyntaxToken[] tokens = [.. CSharpSyntaxTree.ParseText(source).GetRoot().DescendantTokens()];
        Gen<SyntaxToken> token = Gen.OneOfConst(tokens);
        return Gen.Select(token, token, Gen.Int[0, 5], Gen.Int[1, 40], (here, other, edit, length) =>
        {
            (string before, string after) = (source[..here.SpanStart], source[here.Span.End..]);
            return edit switch
            {
                0 => before + here.Text[..(length % (here.Text.Length + 1))],
                1 => before + after,
                2 => before + after[Math.Min(length, after.Length)..],
                3 => before + after[Math.Max(0, after.IndexOf('\n', StringComparison.Ordinal))..],
                4 => $"{before}{other.Text} {here.Text}{after}",
                _ => before + other.Text + after,
            };
        });
    }
}

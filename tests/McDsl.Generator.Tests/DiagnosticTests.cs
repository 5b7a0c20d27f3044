using System.Collections.Immutable;
using System.Text.RegularExpressions;
using McDsl.Generator.Common;
using McDsl.Tests;
using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Tests;

public partial class DiagnosticTests
{
    private const string Unused = """
        [MonteCarlo]
        public partial class Model
        {
            [Normal(0, 1)] public double X, Idle;
            [Mean] public double Value() => Helpers.Erf(X);
        }
        """;

    private const string Helpers = """
        public static class Helpers
        {
            public static double Erf(double x) => MathNet.Numerics.SpecialFunctions.Erf(x);
        }
        """;

    private static readonly string[] Folders = ["Diagnostics", "LaneByLane", "Scalar"];

    private static Build Faulty => Corpus.Build("Diagnostics");

    [Fact]
    public void EachFaultIsReportedExactlyWhereItIs() => Markup.AssertFindings(Faulty, Corpus.Read("Diagnostics"));

    [Fact]
    public void EveryRuleHasACase()
    {
        string corpus = string.Concat(Folders.SelectMany(Corpus.Read));
        corpus += OtherGeneratorTests.Source;
        Assert.All(Rules.All.Remove(Rules.LanguageTooOld), rule => Assert.Contains($"/*{rule.Id}*/", corpus));
    }

    [Theory]
    [InlineData("write [LogNormal(Mean = 500, StandardDeviation = 270)]")]
    [InlineData("write LogNormalByMoments(500, 270)")]
    [InlineData("did you mean [Weibull(1.5, 1000)]?")]
    [InlineData("A RelativeError of 5 means 500 %; for 5 % write 0.05")]
    public void AMisreadConstantIsToldWhatWasMeant(string advice) =>
        Assert.Contains(Faulty.Findings, found => found.GetMessage(null).EndsWith(advice, StringComparison.Ordinal));

    [Fact]
    public void TheInputsOfALibrarysModelAreNotDrawnEither()
    {
        var library = new Build("""
            [MonteCarlo]
            public sealed partial class Part
            {
                [Normal(0, 1)] public double Load { get; set; }
                [Mean] public double Stress() => 2 * Load;
            }
            """);
        const string Whole = """
            [MonteCarlo(Vectorize = Vectorize.Never)]
            public sealed partial class Whole
            {
                private readonly Part _part = new();
                [Mean] public double Value() => /*MCD025*/_part.Load/**/ + /*MCD025*/_part.Stress()/**/;
            }
            """;
        Markup.AssertFindings(new Build(new UserProject(Markup.Strip(Whole)), library), Whole);
    }

    [Fact]
    public void WithItsErrorsTurnedOffAFaultyModelCompilesAndRefusesToRun()
    {
        var refusal = Assert.Throws<InvalidOperationException>(
            () => Estimates.Mean((object)Faulty.Create("ImpossibleConstants"), "Y"));
        Assert.Equal("MCD009: [Normal]: standardDeviation must be positive and finite, but it is -1.", refusal.Message);

        ILookup<SyntaxTree, int> errors = Faulty.Findings
            .Where(found => found.Severity == DiagnosticSeverity.Error && found.Id != Rules.VectorizationRequired.Id)
            .ToLookup(found => found.Location.SourceTree, found => found.Location.SourceSpan.Start);
        IEnumerable<Type> broken = Faulty.Models.Where(model => Faulty.Compilation.GetTypeByMetadataName(model.FullName)
            ?.DeclaringSyntaxReferences.Any(part => errors[part.SyntaxTree].Any(part.Span.Contains)) == true);
        Assert.All(broken, model => Assert.Empty(KernelProbe.KernelsOf(model)));
    }

    [Fact]
    public void WithItsErrorTurnedOffAnOutputThatMustBeVectorisedIsStillRight() =>
        Estimates.AssertNear(0, Estimates.Mean((object)Faulty.Create("MustVectorize"), "Whole"));

    [Fact]
    public void APragmaTurnsARuleOffInWhicheverFileItPointsTo()
    {
        Assert.Equal(["MCD012", "MCD021"], Ids(new Build(Unused, Helpers)));
        Assert.Equal(["MCD021"], Ids(new Build(Unused, "#pragma warning disable MCD012\n" + Helpers)));
        Assert.Equal(["MCD012"], Ids(new Build("#pragma warning disable MCD021\n" + Unused, Helpers)));
    }

    [Fact]
    public void AnEditorConfigSetsARulesSeverity()
    {
        var config = AnalyzerConfigSet.Create(ImmutableArray.Create(AnalyzerConfig.Parse(
            "[File1.cs]\ndotnet_diagnostic.MCD012.severity = error\n[*.cs]\ndotnet_diagnostic.MCD021.severity = none",
            Path.GetFullPath("/project/.editorconfig"))));
        var project = new UserProject(Unused, Helpers);
        var build =
            new Build(project with { Options = project.Options.WithSyntaxTreeOptionsProvider(new Severities(config)) });
        Assert.Equal(
            [("MCD012", DiagnosticSeverity.Error)], build.Findings.Select(found => (found.Id, found.Severity)));
    }

    [Fact]
    public void TooOldALanguageGetsOneClearError()
    {
        string source = Unused.Replace("class Model", "class /*MCD024*/Model/**/");
        var build =
            new Build(new UserProject(Markup.Strip(source), Helpers) { Parsing = new(LanguageVersion.CSharp11) });
        Markup.AssertFindings(build, source);
        Assert.Empty(build.Generated);
    }

    [Fact]
    public void TheDocsHaveASectionForEachRuleWhereItsHelpLinkLeads()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "diagnostics.md"));
        Assert.Equal(
            Rules.All.Select(rule => $"{rule.HelpLinkUri} {rule.DefaultSeverity}: {rule.Title}"),
            Section().Matches(page).Select(found =>
                $"{Rules.Page}#{found.Groups[1].Value.ToLowerInvariant()} {found.Groups[2].Value}"));
    }

    private static string[] Ids(Build build) => [.. build.Findings.Select(found => found.Id).Order()];

    [GeneratedRegex(@"^## (MCD\d+)\n\n\*\*(.*?)\.\*\*", RegexOptions.Multiline)]
    private static partial Regex Section();

    /// <summary>Hands an .editorconfig's severities to the compiler, as the build does.</summary>
    private sealed class Severities(AnalyzerConfigSet config) : SyntaxTreeOptionsProvider
    {
        public override GeneratedKind IsGenerated(SyntaxTree tree, CancellationToken cancellationToken) =>
            GeneratedKind.Unknown;

        public override bool TryGetDiagnosticValue(
            SyntaxTree tree, string diagnosticId, CancellationToken cancellationToken, out ReportDiagnostic severity) =>
            config.GetOptionsForSourcePath(tree.FilePath).TreeOptions.TryGetValue(diagnosticId, out severity);

        public override bool TryGetGlobalDiagnosticValue(
            string diagnosticId, CancellationToken cancellationToken, out ReportDiagnostic severity) =>
            config.GlobalConfigOptions.TreeOptions.TryGetValue(diagnosticId, out severity);
    }
}

using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Tests;

/// <summary>Declarations and project settings that have broken other generators.</summary>
public class OrdinaryCSharpTests
{
    private const string Library = """
        public abstract class Beam
        {
            [Uniform(0, 1)] public double U { get; init; }
            [Mean] public double Offset { get; } = 1;
            [Mean] public double Value() => U + Offset;
        }

        [MonteCarlo]
        public partial class Secretive { [Uniform(1, 2)] private double _u = 0; [Mean] public double Value() => _u; }
        """;

    private const string Small = """
        /// <summary>A model.</summary>
        [McDsl.MonteCarlo(Vectorize = McDsl.Vectorize.Required)]
        public partial class Italic
        {
            /// <summary>An input.</summary>
            [McDsl.Uniform(-0.5, 1.5, Count = 2)] public double[] Index { get; init; } = new double[2];

            /// <summary>An output.</summary>
            [McDsl.Mean, McDsl.Scale(nameof(Index), 1.25)]
            public double Value()
            {
                double Inner(int i) => Index[i] < -1e-7 ? System.Math.Abs(Index[i]) * -1 : Index[i];
                return Inner(0) + Inner(1) + 0.5 + (int)(Index[0] * 1e-3);
            }
        }
        """;

    private static readonly Lazy<Build> BuiltLibrary = new(() => new(Library));

    [Fact]
    public void EveryKindOfDeclarationIsTranslatedAndGivesItsMean()
    {
        Build build = Corpus.Build("Ordinary");
        Markup.AssertFindings(build, Corpus.Read("Ordinary"));
        Type[] models = [.. build.Models.Where(model => !model.IsAbstract).Select(Close)];
        Assert.Equal(19, models.Length);
        Assert.All(models, AssertMean);
    }

    [Fact]
    public void GeneratedCodeHasNoFileLocalTypesToBreakHotReload() => Assert.DoesNotContain(
        Corpus.Build("Ordinary").Generated.SelectMany(file => file.SyntaxTree.GetRoot().DescendantTokens()),
        token => token.IsKind(SyntaxKind.FileKeyword));

    [Fact]
    public void AHelperMayHaveTheNameOfAnythingThatAKernelInherits()
    {
        string[] names =
        [
            .. typeof(Runtime.GuardedKernel<>).GetMembers(BindingFlags.Instance | BindingFlags.NonPublic)
                .Where(member => member is PropertyInfo or MethodInfo { IsSpecialName: false })
                .Select(member => member.Name)
                .Where(name => !name.Contains('.', StringComparison.Ordinal)) // An explicit implementation has no name.
                .Distinct(),
        ];
        Assert.Contains("Changes", names);
        var build = new Build($$"""
            [MonteCarlo(Vectorize = Vectorize.Required)]
            public partial class Namesakes
            {
                [Uniform(0, 1)] public double U;
                [Mean] public double Value() => {{string.Join(" + ", names)}};
                {{string.Concat(names.Select(name => $"private double {name} => U;"))}}
            }
            """);
        Differential.AssertAgrees(build.Models.Single());
    }

    [Fact]
    public void TheStrictestProjectBuildsWithoutAWarning()
    {
        var project = new UserProject(Small)
        {
            HasGlobalUsings = false,
            Parsing = new(LanguageVersion.CSharp12, DocumentationMode.Diagnose),
        };
        var build = new Build(project with
        {
            Options = project.Options.WithOverflowChecks(true)
                .WithNullableContextOptions(NullableContextOptions.Disable)
                .WithGeneralDiagnosticOption(ReportDiagnostic.Error),
        });
        AssertMean(build.Models.Single());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void TheBuildsLocaleChangesNothing(string locale)
    {
        (CultureInfo before, string expected) = (CultureInfo.CurrentCulture, new Build(Small).CodeOf("Italic"));
        CultureInfo.CurrentCulture = new(locale);
        try
        {
            Assert.Equal(expected, new Build(Small).CodeOf("Italic"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void LineEndsAndAByteOrderMarkChangeNothing() =>
        Assert.Equal(
            new Build(Small).CodeOf("Italic"), new Build('\uFEFF' + Small.ReplaceLineEndings("\r\n")).CodeOf("Italic"));

    [Fact]
    public void AFriendAssemblyMayHaveModelsOfTheSameNames()
    {
        string friendly = """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Friend")]""" + Small;
        var build =
            new Build(new UserProject(Small.Replace("Italic", "Roman")) { Name = "Friend" }, new Build(friendly));
        AssertMean(build.Models.Single());
    }

    [Fact]
    public void AModelMayInheritFromAnotherAssembly()
    {
        var build = new Build(
            new UserProject(
                "[MonteCarlo] public partial class Girder : Beam; [MonteCarlo] public partial class Heir : Secretive;"),
            BuiltLibrary.Value);
        AssertMean(build.Assembly.GetType("Girder"));

        // The compiler does not show us a private input in another assembly.
        var refusal = Assert.Throws<InvalidOperationException>(() => (object)build.Create("Heir").MeanOfValue());
        Assert.Contains("Secretive._u", refusal.Message);
    }

    [Fact]
    public void ADebugBuildKeepsItsAssertions()
    {
        var project = new UserProject("""
            [MonteCarlo(Vectorize = Vectorize.Required)]
            public partial class Checked
            {
                [Uniform(0, 1)] public double U;

                [Mean]
                public double Value()
                {
                    System.Diagnostics.Debug.Assert(U < 2, $"{U} is too large.");
                    Check();
                    return U;
                }

                [System.Diagnostics.Conditional("DEBUG")]
                private void Check() => ArgumentOutOfRangeException.ThrowIfGreaterThan(U, 0.9);
            }
            """);
        var build = new Build(project with { Parsing = project.Parsing.WithPreprocessorSymbols("DEBUG") });
        Build.AssertNone(build.Findings);
        var failure = Assert.Throws<SampleException>(() => (object)build.Create("Checked").MeanOfValue());
        Assert.IsType<ArgumentOutOfRangeException>(failure.InnerException);
    }

    private static Type Close(Type model) =>
        model.IsGenericType ? model.MakeGenericType([.. model.GetGenericArguments().Select(_ => typeof(int))]) : model;

    private static void AssertMean(Type model) =>
        Estimates.AssertNear(1.5, Estimates.Mean(Activator.CreateInstance(model)));
}

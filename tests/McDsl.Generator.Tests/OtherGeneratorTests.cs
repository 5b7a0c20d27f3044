namespace McDsl.Generator.Tests;

/// <summary>Models that use what another source generator writes. Each works, or a diagnostic says why not.</summary>
public class OtherGeneratorTests
{
    public const string Source = """
        using CommunityToolkit.Mvvm.ComponentModel;

        [MonteCarlo]
        public sealed partial class InAFormula
        {
            [ObservableProperty] private double _limit = 1.5;
            [Normal(0, 1)] public double X;
            [Mean] public double Value() => X + /*MCD013*/Limit/**/;
        }

        [MonteCarlo(Vectorize = Vectorize.Required)]
        public sealed partial class Observable
        {
            [ObservableProperty] private double _limit = 0.75;
            [Normal(nameof(Limit), 1)] public double X;
            [Mean] public double Value() => Shifted(X);
            [Probability, AutoBias] public bool Far() => X > Limit + 5;
            private double Shifted(double x) => x + Limit;
        }

        [MonteCarlo]
        public sealed partial class PartialMembers
        {
            [Normal(0, 1)] public double X;
            private partial double Raised { get; }
            private static partial double Half();
            [Mean] public double Value() => /*MCD013*/Raised/**/;
            [Mean] public double Called() => X + 1 + /*MCD012*/Half()/**/;
        }

        [MonteCarlo]
        public sealed partial class PartialInput
        {
            private double _derived;
            [ObservableProperty, Normal(0, 1)] public partial double /*MCD013*/X/**/ { get; set; }
            [Mean] public double Value() => _derived;
            partial void OnXChanged(double value) => _derived = value + 1.5;
        }

        [MonteCarlo(Vectorize = Vectorize.Required)]
        public sealed partial class OfAType
        {
            [Normal(0, 1)] public double X;
            [Mean] public double Value() => X + /*MCD014*/Written.Offset/**/;
            [Mean] public double Early() => X + Earlier.Offset;
        }

        [MonteCarlo]
        public sealed partial class InAnAttribute
        {
            [Normal(/*MCD027*/Written/**/.Offset, 1)] public double X;
            [Mean] public double Value() => X;
        }

        [MonteCarlo]
        public sealed partial class InANamedArgument
        {
            [Normal(0, 1, Min = /*MCD027*/Written/**/.Offset)] public double X;
            [Mean] public double Value() => X;
        }

        [MonteCarlo(Vectorize = Vectorize.Never)]
        public sealed partial class ReadByAHook
        {
            [Normal(0, 1)] public double X;
            [Mean] public double Value() { double y = 0; /*MCD027*/Adjust(ref y)/**/; return y; }
            partial void Adjust(ref double y);
        }

        [MonteCarlo]
        public sealed partial class Hooked
        {
            [Normal(0, 1)] public double X;
            [Mean] public double Value() { double y = X; /*MCD027*/Adjust(ref y)/**/; return y; }
            partial void Adjust(ref double y);
        }

        [MonteCarlo]
        public sealed partial class /*MCD027*/WrittenInput/**/
        {
            [Mean] public double Value() => /*MCD013*/Hidden/**/;
        }

        [MonteCarlo]
        public sealed partial class Racing
        {
            [Normal(0, 1)] public double X;
            private static double _last;
            [Mean] public double Value() => /*MCD027*/Remember(X)/**/;
            private static double Keep(double x) => /*MCD013*//*MCD015*/_last/**//**/ = x;
        }

        namespace CommunityToolkit.Mvvm.ComponentModel
        {
            public sealed class ObservablePropertyAttribute : Attribute;
        }
        """;

    private const string Output = """
        partial class InAFormula { public double Limit { get => _limit; set => _limit = value; } }
        partial class Observable { public double Limit { get => _limit; set => _limit = value; } }
        partial class Hooked { partial void Adjust(ref double y) => y += 1.5; }
        partial class ReadByAHook { partial void Adjust(ref double y) => y += X; }
        partial class WrittenInput { [Normal(0, 1)] public double Hidden; }
        partial class Racing { private static double Remember(double x) => Keep(x); }
        static class Written { public const double Offset = 1.5; }

        partial class PartialMembers
        {
            private partial double Raised => X + 1.5;
            private static partial double Half() => 0.5;
        }

        partial class PartialInput
        {
            public partial double X { get => field; set { field = value; OnXChanged(value); } }
            partial void OnXChanged(double value);
        }
        """;

    private static readonly Lazy<Build> Models =
        new(() => new(new UserProject(Markup.Strip(Source)) { OtherGenerators = [new Other()] }));

    [Fact]
    public void TheAnalyzerSaysWhatWillReallyRun() => Markup.AssertFindings(Models.Value, Source);

    [Theory]
    [InlineData("InAFormula", "Value")]
    [InlineData("Observable", "Value")]
    [InlineData("PartialMembers", "Value")]
    [InlineData("PartialMembers", "Called")]
    [InlineData("PartialInput", "Value")]
    [InlineData("OfAType", "Value")]
    [InlineData("OfAType", "Early")]
    public void AModelWithNoWarningIsRight(string model, string output) =>
        Estimates.AssertNear(1.5, Estimates.Mean((object)Models.Value.Create(model), output, threads: 2));

    [Fact]
    public void AnObservablePropertyServesVectorCodeAndMargins()
    {
        const double BeyondFiveSigma = 2.866515718791939e-7;
        Differential.AssertAgrees(Models.Value.Assembly.GetType("Observable"));
        Estimate far = Models.Value.Create("Observable").ProbabilityOfFar(new RunOptions { Samples = 5000 });
        Assert.InRange(far.StandardError, 0, 0.02 * BeyondFiveSigma);
        Assert.InRange(far.Value - BeyondFiveSigma, -4 * far.StandardError, 4 * far.StandardError);
    }

#pragma warning disable RS1036, RS1038, RS1041 // No compiler loads it but the one in these tests.
    private sealed class Other : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context)
        {
            // Every generator sees what is written after initialization.
            context.RegisterPostInitializationOutput(
                output => output.AddSource("Earlier.cs", "static class Earlier { public const double Offset = 1.5; }"));
            context.RegisterSourceOutput(
                context.CompilationProvider, (output, _) => output.AddSource("Other.cs", Output));
        }
    }
}

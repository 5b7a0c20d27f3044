using System.Reflection;
using System.Text.RegularExpressions;
using McDsl.Runtime;

namespace McDsl.Generator.Tests;

/// <summary>The margin methods of <c>[AutoBias]</c>, which must compile, and compute what their outputs do.</summary>
public class MarginTests
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    [Fact]
    public void MarginsOfTheCorpusAgreeWithTheirOutputs()
    {
        var build = new Build([.. Corpus.Read("Exact").Select(WithAutoBias)]);
        List<string> differences = [];
        int compared = build.Models.Sum(model =>
            Compare(model, SamplesOf(Corpus.Build("Exact").Assembly.GetType(model.Name)), differences));
        Assert.True(differences.Count == 0, string.Join("\n", differences));
        Assert.InRange(compared, 20, int.MaxValue);
    }

    [Fact]
    public void MarginsCompileInEveryKindOfDeclaration()
    {
        // Each Value becomes a payoff, so that it has a margin.
        static string AsPayoff(string source) =>
            Regex.Replace(source, @"(double Value(?:\(\))? =>) (.*?);", "$1 double.Max($2, 0);");

        var build = new Build([.. Corpus.Read("Ordinary").Select(AsPayoff).Select(WithAutoBias)]);
        Assert.InRange(build.Models.Count(model => model.GetMethod("ValueMargin", Private) is not null), 10, 20);
    }

    [Fact]
    public void MarginsOfRandomEventsAgreeWithThem()
    {
        var samples = SamplesOf(new Build(Grammar.Inputs).Models.Single());
        List<(string Fault, string Source)> failures = [];
        foreach (int[] cases in FuzzRun.Cases(byDefault: 20).Chunk(50))
        {
            string[] sources =
                [.. cases.Select(number => Grammar.Events.Draw(number).Replace("NAME", $"Case{number}"))];
            var build = new Build([.. sources.Select(WithAutoBias)]);
            foreach ((int number, string source) in cases.Zip(sources))
            {
                List<string> faults = [];
                if (Compare(build.Assembly.GetType($"Case{number}"), samples, faults) == 0)
                {
                    faults.Add($"Case{number} has no margin.");
                }

                failures.AddRange(faults.Select(fault => (fault, source)));
            }
        }

        FuzzRun.AssertNone(failures);
    }

    [Theory]
    [InlineData("if (X <= 0) return false; double t = 0; while (t < 1) t += X; return t > 1.5;")]
    [InlineData("return X > 0 && Steps(0) > 3;")]
    [InlineData("return X <= 0 ? false : Steps(0) > 3;")]
    [InlineData("if (X > 0) if (Steps(0) > 3) return true; return X < -9;")]
    public async Task AMarginKeepsTheTestsThatEndItsLoops(string body)
    {
        object model = new Build($$"""
            [MonteCarlo(Vectorize = Vectorize.Never)]
            public partial class Walk
            {
                [Normal(0, 1)] public double X = -1;
                [Probability, AutoBias] public bool Event() { {{body}} }
                private int Steps(int n) { for (double t = 0; t < 1; t += X) n++; return n; }
            }
            """).Create("Walk");
        MethodInfo method = model.GetType().GetMethod("EventMargin", Private);
        Task<object> margin = Task.Run(() => method.Invoke(model, [new Margins()]));
        Assert.False(((Margin)await margin.WaitAsync(TimeSpan.FromSeconds(30))).Holds);
    }

    [Theory]
    [InlineData("""return $"{Math.Round(peak),(int)DayOfWeek.Friday:F1}".Length == 5 && peak > 1;""")]
    [InlineData("var state = (peak, Y); return state.peak > 1;")]
    [InlineData("var state = new { peak }; return state.peak > 1;")]
    [InlineData("(double High, double Low) state = (peak, Y); var (high, _) = (peak, Y); return state.High > high;")]
    public void AMarginsCopyOfCodeMeansTheSame(string rest)
    {
        string source = $$"""
            [MonteCarlo]
            public partial class Peaks
            {
                [Normal(0, 1)] public double X, Y;
                [Probability] public bool Event() { double peak = Math.Max(X, Y); {{rest}} }
            }
            """;
        Type model = new Build(WithAutoBias(source)).Models.Single();
        List<string> differences = [];
        Assert.Equal(1, Compare(model, SamplesOf(model), differences));
        Assert.Empty(differences);
    }

    // X is 1, Y is 2, and Z is [3, 4]. Each margin is the distance that is left, with every assignment made once.
    [Theory]
    [InlineData("foreach (double z in Z) if ((x += z) > 36) return true; return false;", 28)]
    [InlineData("foreach (double z in Z) if (100 * z > 350 && (x += z) > 36) return true; return false;", 31)]
    [InlineData("foreach (double z in Z) if ((x += z) > 36) hit = true; return hit;", 28)]
    [InlineData("foreach (double z in Z) if ((x += z) < 0) return false; return true;", -4)]
    [InlineData("if (++x > 36) return true; return false;", 34)]
    [InlineData("double y; if ((y = X * Y) > 36) return true; return double.IsNaN(y);", 1)]
    [InlineData("if (Solve(out double y) > 36) return true; x = y; return false;", 34)]
    [InlineData("return (x += Y) > 36 ? true : false;", 33)]
    [InlineData("return (x += Y) > 36 || hit && On;", 1)]
    [InlineData("return Crosses(Y);", 33)]
    public void AConditionThatAssignsHasAMargin(string body, double expected)
    {
        object model = new Build($$"""
            [MonteCarlo(Vectorize = Vectorize.Never)]
            public partial class Walk
            {
                [Normal(0, 1)] public double X = 1, Y = 2;
                [Normal(0, 1, Count = 2)] public double[] Z = [3, 4];
                public bool On;
                [Probability, AutoBias] public bool Event() { double x = X; bool hit = false; {{body}} }
                private double Solve(out double y) => y = X * Y;
                private bool Crosses(double x) { if ((x += X) > 36) return true; return false; }
            }
            """).Create("Walk");
        Assert.Equal(expected, MarginOf(model, "Event").Value);
    }

    [Fact]
    public void AConditionThatAssignsOnOnlySomePathsIsNotLifted()
    {
        var build = new Build("""
            [MonteCarlo(Vectorize = Vectorize.Never)]
            public partial class Walk
            {
                [Normal(0, 1)] public double X;
                public bool On;

                [Probability, AutoBias]
                public bool Event()
                {
                    double y;
                    if (On || (y = 2 * X) > 36) return true;
                    return double.IsNaN(y);
                }
            }
            """);
        Assert.Equal("MCD022", Assert.Single(build.Findings).Id);
        Assert.NotEmpty(build.Models);
    }

    internal static Margin MarginOf(object model, string output) =>
        (Margin)model.GetType().GetMethod(output + "Margin", Private).Invoke(model, [new Margins()]);

    private static string WithAutoBias(string source) => Corpus.WithAutoBias(Markup.Strip(source))
        .Replace("[MonteCarlo]", "[MonteCarlo(Vectorize = Vectorize.Never)]")
        .Replace("Vectorize.Required", "Vectorize.Never");

    private static List<(string Name, double[] Values)>[] SamplesOf(Type plainModel)
    {
        using var probe =
            new KernelProbe(Activator.CreateInstance(plainModel), KernelProbe.KernelsOf(plainModel).First());
        return [.. Enumerable.Range(0, probe.Count).Select(probe.InputsAt)];
    }

    /// <summary>Returns how many outputs have a margin method.</summary>
    private static int Compare(Type type, List<(string Name, double[] Values)>[] samples, List<string> differences)
    {
        MethodInfo[] methods =
        [
            .. type.GetMethods(Private).Where(method => method.ReturnType == typeof(Margin)
                && method.Name.EndsWith("Margin", StringComparison.Ordinal) && method.GetParameters().Length == 1),
        ];
        foreach (MethodInfo method in methods)
        {
            differences.AddRange(samples.Select(inputs => Difference(type, method, inputs)).OfType<string>().Take(1));
        }

        return methods.Length;
    }

    private static string Difference(Type type, MethodInfo method, List<(string Name, double[] Values)> inputs)
    {
        object expected;
        Margin margin;
        try
        {
            // A margin evaluates both sides of && and ||, and a run falls back on the output where that throws.
            expected = Differential.Evaluate(Differential.ModelAt(type, inputs), method.Name[..^"Margin".Length]);
            margin = (Margin)method.Invoke(Differential.ModelAt(type, inputs), [new Margins()]);
        }
        catch (TargetInvocationException)
        {
            return null;
        }

        object actual = expected is bool ? margin.Holds : margin.Value;
        return actual.Equals(expected) || (actual is double.NaN && inputs.Exists(input => input.Values is [double.NaN]))
            ? null
            : $"{type.Name}.{method.Name}: {actual} for {expected} at {Differential.Describe(inputs)}";
    }
}

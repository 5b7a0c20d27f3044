using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Ir;
using McDsl.Generator.Lowering;
using McDsl.Generator.Passes;

namespace McDsl.Generator.Tests;

/// <summary>The tree before and after each pass. Other tests show that the code which comes of it is right.</summary>
public class PassTests
{
    public static TheoryData<string, string> Cases => new()
    {
        {
            nameof(Inlining),
            """
            double Value() { double a = X; Cap(ref a); double Twice() => 2 * a; Cap(ref a); return Twice(); }
            static void Cap(ref double v) { if (v < 1) return; v = 1; }
            """
        },
        {
            nameof(Splitting),
            "double Value() { (double A, double B) t = (X, P); var u = t; t = (t.B, t.A); return t.A - u.B; }"
        },
        {
            nameof(Checking),
            """
            double Value()
            {
                double root = Math.Sqrt(X), tested = Math.Log(X);
                if (double.IsNaN(tested) || tested < 0) return K * K;
                while (X < 3 && root < 2) root++;
                return root;
            }
            """
        },
        {
            nameof(Flattening),
            """
            double Value() => Math.Sin(X) + Long(X + 1);
            double Long(double v) => Math.Pow(v, P) * Math.Tan(v);
            """
        },
        {
            nameof(Shaping),
            """
            double Value()
            {
                double rate = 2 * P, total = 0;
                for (int i = 0; i < 2; i++) { if (X > 0) break; total += Half(i) + Half(X); }
                return rate * total + First(Z);
            }
            static double Half(double v) => v / 2;
            static double First(double[] values) => values[0];
            """
        },
        {
            nameof(Rematerializing),
            """
            double[][] Rows = [];
            double Value() { double[] row = Rows[K & 1]; return row[0] + Second(row); }
            static double Second(double[] values) => values[1];
            """
        },
        {
            nameof(Hoisting),
            """
            double[] Table = [];
            double Value() { double dt = 1 / P; return Math.Sqrt(dt) * X + Table[0] * X + Math.Exp(Table[1]); }
            """
        },
        {
            nameof(Staging),
            "double Value() { double a = Math.Pow(X, P), b = Math.Pow(a, X); return a + Math.Exp(b); }"
        },
        {
            nameof(Masking),
            """
            double Value()
            {
                double total = 0;
                for (int i = 0; i < 4; i++)
                {
                    if (Z[i] > 0) return total;
                    total += Z[K];
                }

                return X;
            }
            """
        },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public Task EachPass(string pass, string members)
    {
        List<Function> tree = Lower(members);
        int index = Pipeline.Passes.IndexOf(Pipeline.Passes.Single(one => one.Method.DeclaringType.Name == pass));
        tree = Pipeline.Passes.Take(index).Aggregate(tree, (before, earlier) => earlier(before));
        return Snapshot(pass, members, Print(tree, index), Print(Pipeline.Passes[index](tree), index + 1));
    }

    [Fact]
    public void CallCountingCountsEachSiteOnceAndAnOutputAsOne()
    {
        List<Function> tree = CallCounting.Run(Lower("""
            double Value() => Outer() + Outer();
            double Outer() => Inner();
            double Inner() => X;
            """));
        static Function Callee(Function caller) => caller.Body.Expressions().OfType<Call>().First().Function;
        Assert.Equal([1, 2, 1], new[] { tree[0], Callee(tree[0]), Callee(Callee(tree[0])) }.Select(f => f.CallSites));
    }

    [Fact]
    public Task MarginingLiftsWhatHasArmsAndKeepsTheRest()
    {
        const string Members = """
            bool Value()
            {
                double peak = 0;
                foreach (double z in Z.Reverse()) if (z > peak) peak = z;
                if (Console.Read() > P) return true;
                return Strained(peak) && X > 1;
            }

            static bool Strained(double load) => load > 3;
            """;
        (CallGraph graph, ISymbol output) = Parse(Members);
        VerbatimMethod method = VerbatimMethod.Of((IMethodSymbol)output, new(graph));
        var context =
            new MarginContext(new(), (helper, lifted) => $"{helper.Name}Given{lifted}", LiftsAssignments: false);
        MarginForm form = Margining.Run(method, liftedParameters: 0, context);
        return Snapshot(nameof(Margining), Members, Print([method.Function], 0), Print([form.Function], 0));
    }

    /// <summary>The model that docs/architecture.md follows.</summary>
    [Fact]
    public Task OneModelThroughEveryPass()
    {
        List<Function> tree = Lower("""
            double Value()
            {
                var band = Band(Math.Sqrt(P) * X);
                double loss = 0;
                if (band.Low > 0) loss = Math.Pow(band.Low, 1.5);
                return loss * Math.Exp(band.High) + Math.Sin(X);
            }

            (double Low, double High) Band(double mid) => (mid - 1, mid + 1);
            """);
        List<string> steps = [$"-- Lowering\n{Print(tree, 0)}"];
        foreach ((int done, Pass pass) in Pipeline.Passes.Index())
        {
            string before = Print(tree, done), after = Print(tree = pass(tree), done + 1);
            steps.AddRange(after == before ? [] : [$"-- {pass.Method.DeclaringType.Name}\n{after}"]);
        }

        return Verify(string.Join("\n\n", steps) + "\n")
            .UseDirectory("Snapshots").UseFileName("Pipeline").DisableDiff();
    }

    private static Task Snapshot(string pass, string members, string before, string after) =>
        Verify($"{members}\n\n-- before\n{before}\n\n-- after\n{after}\n")
            .UseDirectory("Snapshots").UseFileName(pass).DisableDiff();

    private static string Print(List<Function> tree, int passesDone) =>
        new TreePrinter(hasShapes: passesDone > Pipeline.Passes.IndexOf(Shaping.Run)).Print(tree);

    private static List<Function> Lower(string members)
    {
        (CallGraph graph, ISymbol output) = Parse(members);
        return [new ProgramReader(graph).ReadOutput(output)];
    }

    private static (CallGraph Graph, ISymbol Output) Parse(string members)
    {
        Compilation compilation = new UserProject($$"""
            [MonteCarlo]
            public partial class Model
            {
                [Normal(0, 1)] public double X;
                [Poisson(3)] public int K;
                [Normal(0, 1, Count = 4)] public double[] Z = [];
                public double P;
                {{members}}
            }
            """).Compile();
        INamedTypeSymbol type = compilation.GetTypeByMetadataName("Model");
        var model = new ModelContext(type, compilation, found => Assert.Fail(found.ToString()), default);
        new InputParser(model).Parse();
        return (new(model), type.GetMembers("Value").Single());
    }
}

using System.Reflection;
using McDsl.Runtime;

namespace McDsl.Generator.Tests;

/// <summary>Code that needs something from around it, once a margin has copied it to the generated file.</summary>
public class MarginCopyTests
{
    private const string Extensions = """
        namespace Helpers;

        public static class Extensions
        {
            public static IEnumerator<int> GetEnumerator(this Range range) =>
                Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value).GetEnumerator();

            public static void Deconstruct(this double[] pair, out double a, out double b) =>
                (a, b) = (pair[0], pair[1]);

            public static void Add(this Stack<double> stack, double value) => stack.Push(value);

            extension(double[] values)
            {
                public double Head => values[0];

                public static double operator *(double[] a, double[] b) => a[0] * b[0] + a[1] * b[1];
            }
        }
        """;

    // X is -1, and Pair is [2, 3].
    private static readonly (string Body, bool Holds)[] Events =
    [
        ("double sum = 0; foreach (int i in 0..3) sum += i; return sum + X > 1.5;", true),
        ("double sum = 0; if (X > 9) return true; else foreach (int i in 0..3) sum += i; return sum > 9;", false),
        ("var (a, b) = Pair; return a * b < X;", false),
        ("double a = Pair is (> 0, _) ? 1 : -2; return a > X;", true),
        ("var stack = new Stack<double> { X }; return stack.Pop() < 0;", true),
        ("Stack<double> stack = [X]; return stack.Pop() > 0;", false),
        ("return Pair * Pair > 13 + X;", true),
        ("return (from p in Pair let q = p * X orderby q select q).First() < -2.5;", true),
        ("return base.GetHashCode() * 0 < X;", false),
        ("return Pair.Head < X;", false),
        ("return 1 / Math.Max(X, -0.0) > 0;", false),
        ("\n#pragma warning disable CS8509\nreturn Pair.Length switch { 2 => 0 } > X;", true),
        ("double F() => Math.Abs(X); double G() { double g = Math.Min(X, 0); return g; } return F() > G();", true),
        ("double F() { double f = Math.Abs(X); double G() => Math.Min(Math.Sin(f), 2); return G(); } return F() > 0;",
            true),

        // Past the guard, these would end the process.
        ("if (X <= 0) return false; System.Diagnostics.Trace.Assert(X > 0); return X > 3;", false),
        ("if (X <= 0) return false; Span<byte> row = stackalloc byte[(int)(X * X * 1e9)]; return X > row[0];", false),
    ];

    [Fact]
    public void EachMarginCompilesAndAgreesWithItsEvent()
    {
        var build = new Build(
        [
            Extensions,
            .. Events.Select((test, i) => $$"""
                using Helpers;

                [MonteCarlo(Vectorize = Vectorize.Never)]
                public partial class Model{{i}}
                {
                    [Normal(0, 1)] public double X = -1;
                    public double[] Pair = [2, 3];
                    [Probability, AutoBias] public bool Event() { {{test.Body}} }
                }
                """),
        ]);
        Assert.All(Events, (test, i) =>
        {
            object model = build.Create($"Model{i}");
            MethodInfo margin =
                model.GetType().GetMethod("EventMargin", BindingFlags.Instance | BindingFlags.NonPublic);
            Assert.Equal(test.Holds, ((Margin)margin.Invoke(model, [new Margins()])).Holds);
        });
    }
}

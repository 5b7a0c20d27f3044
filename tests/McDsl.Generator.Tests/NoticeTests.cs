namespace McDsl.Generator.Tests;

/// <summary>Whole runs of small models. T is below 0, so that its root is NaN, in 1 sample of 44.</summary>
public class NoticeTests
{
    private const EstimateWarnings Notices = EstimateWarnings.ComparedNaN | EstimateWarnings.IntegerOverflow;

    private static readonly string[] NaNs =
    [
        "return Math.Sqrt(T) < Math.Sqrt(0.1) ? 1 : 0;",
        "return Root is > 0 and < 1 ? 1 : 0;",
        "return Root switch { < 1 => 1, _ => 0 };",
        "switch (Root) { case < 1: return 1; default: return 0; }",
        "return Below(Math.Log(T), 1) ? 1 : 0;",
        "double r = Root; int n = 0; while (r < 2 && n < 5) { r *= 2; n++; } return n;",
        "return (int)Root;",
        "return (float)Root < 1f ? 1 : 0;",
        "return T > Missing ? 1 : 0;",
        "return T > Optional ? 1 : 0;",
        "return T > 3 ? Cap : 0;",
        "return T > 3 && Missing > 0 ? 1 : 0;",
        "return Math.Exp(1000 * T) - Math.Exp(999 * T) > 0 ? 1 : 0;",
        "double[] w = [1, Root]; return w[K & 1] < 1 ? 1 : 0;",
        "return MathNet.Numerics.SpecialFunctions.Erf(Root) < 0.5 ? 1 : 0;",
        "double r = Root; return (double.IsNaN(r) ? 1 : r) < Math.Log(T) ? 1 : 0;",
        "double x = T; if (double.IsNaN(x)) return 0; x = Math.Sqrt(x); return x < 1 ? 1 : 0;",
        "return double.IsInfinity(Root) || Root < 1 ? 1 : 0;",
    ];

    private static readonly string[] Overflows =
    [
        "return K * 50_000;",
        "int total = int.MaxValue - 50_000; total += K; return total;",
        "int n = int.MaxValue - 1; for (int i = 0; i < 2; i++) { if (T > 0) n++; } return n;",
        "int least = T > 0 ? int.MinValue : 0; return -least;",
        "long n = K; return n * n * n * n * n;",
        "return (int)(K * 100_000L);",
        "return (int)(T * 1e9);",
        "return Math.Max((int)(T * 1e9), 0);",
        "return (long)(T * 1e19);",
        "return T + Many * Many;",
        "return T > 3 ? Square(Many) : 0;",
        "return unchecked(Square(K) + 1);",
    ];

    private static readonly string[] Harmless =
    [
        "return double.IsNaN(Root) || Root < 1 ? 1 : 0;",
        "return Math.Sqrt(T) < 1 | double.IsNaN(Math.Sqrt(T)) ? 1 : 0;",
        "double r = Root; return r < 1 && double.IsFinite(r) ? 1 : 0;",
        "double r = Root; return 2 * r < 1 || r != r ? 1 : 0;",
        "return Root switch { < 1 => 1, double.NaN => 2, _ => 0 };",
        "return Root is < 1 or double.NaN ? 1 : 0;",
        "return Below(Root, 1) || IsBad(Root) ? 1 : 0;",
        "return T > Missing || double.IsNaN(Missing) ? 1 : 0;",
        "return T < 0 || Root < 1 ? 1 : 0;",
        "return T >= 0 && Below(Root, 1) ? 1 : 0;",
        "return T < 0 ? 0 : Root < 1 ? 1 : 2;",
        "if (T < 0) return 0; return Root < 1 ? 1 : 2;",
        "double x = T; int n = 0; while (x >= 0) { n += Math.Sqrt(x) < 1 ? 1 : 0; x--; } return n;",
        "return T > 100 ? Cap + Square(Many) : 0;",
        "return T > 100 && Missing > 0 ? Many * Many : 0;",
        "return Many < 0 && T > Missing ? 1 : 0;",
        "return unchecked(K * 1664525 + 1013904223) & 7;",
        "unchecked { long h = K; h *= 6364136223846793005; h++; return (int)h & 7; }",
        "return K < 40_000 ? K * 50_000 : K * 50_000L;",
        "return Math.Clamp((int)(T * 1e9), 0, 9) + Math.Min((int)(Math.Abs(T) * 1e9), 9);",
    ];

    private static readonly Lazy<Build> Bodies = new(() => new($$"""
        [MonteCarlo]
        public sealed partial class Model
        {
            [Normal(2, 1)] public double T;
            [Poisson(50_000)] public int K;
            public double Missing = double.NaN;
            public double? Optional = double.NaN;
            public int Many = 100_000;

            private double Root => Math.Sqrt(T);
            private double Cap => Missing > 0 ? Missing : 1;
            private static bool Below(double a, double b) => a < b;
            private static bool IsBad(double x) => double.IsNaN(x);
            private static int Square(int n) => n * n;

            {{string.Concat(All.Select((body, i) => $"[Mean] public double Y{i}() {{ {body} }}\n"))}}
        }

        [MonteCarlo]
        public sealed partial class Weighted
        {
            [Uniform(1, 2)] public double U;
            [Normal(0, 1)] public double X;
            [Normal(3, 1)] public double T;
            private Distribution Wider => Distribution.Uniform(0, 2);
            private double Half => X < 0 ? double.NegativeInfinity : 0;

            [Mean] public double Padded() => Math.Sqrt(U - 1) < 0.5 ? 1 : 0;
            [Mean, Bias(nameof(U), nameof(Wider))] public double Biased() => Padded();
            [Mean, Posterior(nameof(Half))] public double Given() => Math.Sqrt(X) < 1 ? 1 : 0;
            [Probability, AutoBias] public bool Thin() => Math.Sqrt(T) < Math.Sqrt(0.1);
            [Probability, AutoBias] public bool Far() => X + Math.Sqrt(T + 5) > 7.8;
        }
        """));

    public static TheoryData<string> Cases => [.. All];

    private static string[] All => [.. NaNs, .. Overflows, .. Harmless];

    [Theory]
    [MemberData(nameof(Cases))]
    public void ARunWarnsOfWhatItsSamplesMeet(string body)
    {
        EstimateWarnings expected = NaNs.Contains(body) ? EstimateWarnings.ComparedNaN
            : Overflows.Contains(body) ? EstimateWarnings.IntegerOverflow
            : EstimateWarnings.None;
        object model = Bodies.Value.Create("Model");
        Estimate estimate = Estimates.Mean(model, $"Y{Array.IndexOf(All, body)}", threads: 2, samples: 3001);
        Assert.Equal(expected, estimate.Warnings & Notices);
    }

    [Theory]
    [InlineData("Padded", 3)]
    [InlineData("Biased", 1001)]
    [InlineData("Given", 1001)]
    public void PaddingAndSamplesWithNoWeightDoNotCount(string output, int samples) => Assert.Equal(
        EstimateWarnings.None,
        Estimates.Mean((object)Bodies.Value.Create("Weighted"), output, samples: samples).Warnings & Notices);

    [Fact]
    public void UnderAutoBiasTheFinalSamplesCount()
    {
        dynamic model = Bodies.Value.Create("Weighted");
        var options = new RunOptions { Samples = 10_000 };
        Assert.Equal(EstimateWarnings.ComparedNaN, ((Estimate)model.ProbabilityOfThin(options)).Warnings & Notices);
        Assert.Equal(EstimateWarnings.None, ((Estimate)model.ProbabilityOfFar(options)).Warnings & Notices);
    }

    [Fact]
    public void ANoticeDoesNotOutliveItsRun()
    {
        dynamic model = Bodies.Value.Create("Model");
        string output = $"Y{Array.IndexOf(All, "return T > 3 ? Cap : 0;")}";
        Assert.Equal(EstimateWarnings.ComparedNaN, Estimates.Mean((object)model, output).Warnings & Notices);
        model.Missing = 2.0;
        Assert.Equal(EstimateWarnings.None, Estimates.Mean((object)model, output).Warnings & Notices);
    }

    [Fact]
    public void WhatCannotGoWrongIsNotChecked()
    {
        string code = new Build("""
            [MonteCarlo]
            public sealed partial class Safe
            {
                [Normal(0, 1)] public double X, Y;
                [LogNormal(0, 1)] public double Load;
                [Normal(0, 1, Count = 8)] public double[] Z = [];

                [Mean]
                public double Value()
                {
                    double total = (X < Load ? 1 : 0) + (Math.Sqrt(X * X + Y * Y) < 1 ? 1 : 0);
                    for (int i = 1; i < Z.Length; i++) total += Z[i] > Z[i - 1] / 2 ? 1 : 0;
                    return total;
                }
            }
            """).CodeOf("Safe");
        Assert.Contains("Vector512.LessThan", code);
        Assert.DoesNotContain("Notice", code);
        Assert.DoesNotContain("StopIfAsked", code);
    }
}

using static McDsl.Tests.Simd.VectorFunction;

namespace McDsl.Tests.Simd;

public class VectorMathTests
{
    private const int WidestVector = 8;

    private static readonly ILookup<string, TrueValue> Table =
        TrueValue.Read(Path.Combine(AppContext.BaseDirectory, "Simd", "functions.tsv"));

    private static readonly double[] Specials =
    [
        .. new[]
        {
            0, double.Epsilon, 1e-310, 2.2250738585072014e-308, 1e-200, 1e-20, 0.25, 0.5, Math.BitDecrement(1), 1,
            Math.BitIncrement(1), 1.5, 2, 2.5, 3, 3.5, 4, 5, 15, 16, 17, 709.78, 709.79, 710.47, 710.48, 745.1, 745.2,
            1023, 1024, 1074, 1076, 1e10, (1L << 51) + 0.5, (1L << 52) + 1, (1L << 53) - 1, 1L << 53, 1e20, 1e200,
            double.MaxValue, double.PositiveInfinity, double.NaN,
        }.SelectMany(x => new[] { x, -x }),
    ];

    public static TheoryData<string> Names => [.. All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void IsCloseToTheTrueValueAtHardArguments(string name)
    {
        VectorFunction function = Named(name);
        TrueValue[] rows = [.. Table[name == UniformPow ? "Pow" : name]];
        double ulps = name == UniformPow ? 1.5 : 1.25;

        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.InRange(row.ErrorOf(function.At(row.X, row.Y)), 0, ulps));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AgreesWithSystemMathOnSpecialValues(string name)
    {
        (double X, double Y)[] pairs = [.. Specials.SelectMany(x => Specials.Select(y => (x, y)))];
        double[] x = [.. pairs.SelectMany(pair => Enumerable.Repeat(pair.X, WidestVector))];
        double[] y = [.. pairs.SelectMany(pair => Enumerable.Repeat(pair.Y, WidestVector))];

        AssertAgreesWithSystemMath(Named(name), x, y);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AgreesWithSystemMathOnRandomArguments(string name)
    {
        (double[] x, double[] y) = Arguments(name, 400_000);

        AssertAgreesWithSystemMath(Named(name), x, y);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ALaneDependsNeitherOnItsNeighboursNorOnTheWidth(string name)
    {
        VectorFunction function = Named(name);
        (double[] x, double[] y) = Arguments(name, 200_000);

        double[] wide = function.MapWide(x, y), portable = function.MapPortable(x, y);

        for (int i = 0; i < x.Length; i++)
        {
            double alone = function.At(x[i], y[i]);
            if (!Same(alone, wide[i]) || !Same(alone, portable[i]))
            {
                Assert.Fail($"{name}({x[i]}, {y[i]}) is {alone} alone, {wide[i]} wide and {portable[i]} portable.");
            }
        }
    }

    [Fact]
    public void ExpIsTheSameOnBothSidesOfItsQuickPath()
    {
        // Rising values make vectors that lie within the normal range, across its ends, and beyond them.
        double[] x = [.. Enumerable.Range(-750 * 64, 1500 * 64).Select(step => (step + 2) / 64.0)];
        VectorFunction exp = Named("Exp");

        AssertAgreesWithSystemMath(exp, x, x);
        Assert.Equal(exp.MapWide(x, x), exp.MapPortable(x, x));
    }

    private static void AssertAgreesWithSystemMath(VectorFunction function, double[] x, double[] y)
    {
        // The framework's forms of these are themselves more than 2 ulp out, so only the table can hold us to 2.
        double ulps = function.Name is "SinPi" or "CosPi" or "TanPi" or "Cbrt" ? 5 : 2;
        foreach (double[] results in new[] { function.MapWide(x, y), function.MapPortable(x, y) })
        {
            for (int i = 0; i < x.Length; i++)
            {
                double expected = function.Scalar(x[i], y[i]);
                bool ordinary = double.IsFinite(expected) && expected != 0;
                if (!(ordinary ? Math.Abs(results[i] - expected) <= ulps * Ulp(expected) : Same(expected, results[i])))
                {
                    Assert.Fail($"{function.Name}({x[i]}, {y[i]}) is {results[i]}, but System.Math gives {expected}.");
                }
            }
        }
    }

    /// <summary>Arguments of every kind, mixed within each vector.</summary>
    private static (double[] X, double[] Y) Arguments(string name, int count)
    {
        var random = new Random(1);
        double Next()
        {
            double u = (2 * random.NextDouble()) - 1;
            return random.Next(10) switch
            {
                0 => Specials[random.Next(Specials.Length)],
                1 => Math.ScaleB(u, random.Next(-1074, 1025)),
                2 => Math.ScaleB(u, random.Next(-60, 60)),
                3 => 1 + Math.ScaleB(u, random.Next(-52, 0)),
                4 => random.Next(-34, 35) / 2.0,
                5 => 750 * u,
                6 => 25 * u,
                7 => Math.PI * u,
                _ => Math.Sin(u) * 1.2,
            };
        }

        double[] x = new double[count], y = new double[count];
        for (int i = 0; i < count; i++)
        {
            x[i] = Next();
            y[i] = name == UniformPow && i % WidestVector != 0 ? y[i - 1] : Next();
        }

        return (x, y);
    }
}

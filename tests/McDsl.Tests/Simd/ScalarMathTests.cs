using McDsl.Numerics;

namespace McDsl.Tests.Simd;

public class ScalarMathTests
{
    private static readonly ILookup<string, TrueValue> Table =
        TrueValue.Read(Path.Combine(AppContext.BaseDirectory, "Simd", "functions.tsv"));

    [Theory]
    [InlineData("Exp")]
    [InlineData("Log")]
    [InlineData("Pow")]
    public void EachIsWithinItsBoundOfTheTrueValue(string name)
    {
        Assert.NotEmpty(Table[name]);
        Assert.All(Table[name], row => Assert.InRange(row.ErrorOf(At(name, row.X, row.Y)), 0, 0.52));
    }

    [Theory]
    [InlineData("Exp")]
    [InlineData("Log")]
    [InlineData("Pow")]
    public void SpecialValuesAreThoseOfTheFramework(string name)
    {
        double[] sizes = [0, double.Epsilon, 0.5, 1, 2, 3, 1100, 1e300, double.PositiveInfinity, double.NaN];
        double[] points = [.. sizes, .. sizes.Select(size => -size)];
        foreach ((double x, double y) in points.SelectMany(x => points.Select(y => (x, y))))
        {
            double expected = VectorFunction.Named(name).Scalar(x, y), actual = At(name, x, y);
            Assert.True(
                VectorFunction.Same(expected, actual) || (double.IsNormal(expected) && Math.Abs(expected) != 1
                    && Math.Abs(actual - expected) <= VectorFunction.Ulp(expected)),
                $"{name}({x}, {y}) is {actual}, and not {expected}.");
        }
    }

    // The nearest doubles, from mpmath.
    [Theory]
    [InlineData(0, 1.5707963267948966)]
    [InlineData(1e-20, 1.5707963267948966)]
    [InlineData(0.0078, 1.5629964849731226)]
    [InlineData(0.0079, 1.562896491135076)]
    [InlineData(0.31, 1.2701906567525012)]
    [InlineData(0.77, 0.9146176088035017)]
    [InlineData(1, 0.7853981633974483)]
    [InlineData(1.0001, 0.785348165897365)]
    [InlineData(2.6, 0.3671738338182192)]
    [InlineData(41.7, 0.023976219974769366)]
    [InlineData(127.9, 0.00781844897473682)]
    [InlineData(128.1, 0.007806242681050339)]
    [InlineData(3000000000.0, 3.333333333333333e-10)]
    [InlineData(1e+300, 1e-300)]
    [InlineData(double.PositiveInfinity, 0)]
    public void AcotIsTheNearestDouble(double x, double expected) => Assert.Equal(expected, ScalarMath.Acot(x));

    private static double At(string name, double x, double y) =>
        name switch { "Exp" => ScalarMath.Exp(x), "Log" => ScalarMath.Log(x), _ => ScalarMath.Pow(x, y) };
}

using System.Globalization;
using System.Numerics;
using static McDsl.Tests.Simd.VectorFunction;

namespace McDsl.Tests.Simd;

/// <summary>Results that people round down or compare for equality.</summary>
public class VectorMathExactnessTests
{
    [Theory]
    [InlineData("Exp", 0, 1)]
    [InlineData("Exp", 1, Math.E)]
    [InlineData("Log", 1, 0)]
    [InlineData("Log", Math.E, 1)]
    [InlineData("Sin", Math.PI / 2, 1)]
    [InlineData("Cos", 0, 1)]
    [InlineData("Cos", Math.PI, -1)]
    [InlineData("SinPi", 2.5, 1)]
    [InlineData("CosPi", 3, -1)]
    [InlineData("TanPi", 0.25, 1)]
    [InlineData("TanPi", 0.75, -1)]
    [InlineData("Asin", 1, Math.PI / 2)]
    [InlineData("Acos", -1, Math.PI)]
    [InlineData("Acos", 0, Math.PI / 2)]
    [InlineData("Atan", 1, Math.PI / 4)]
    [InlineData("Atan", double.PositiveInfinity, Math.PI / 2)]
    [InlineData("Cosh", 0, 1)]
    [InlineData("Tanh", 20, 1)]
    [InlineData("Tanh", double.NegativeInfinity, -1)]
    public void FamiliarValuesAreExact(string name, double x, double expected) =>
        Assert.Equal(expected, Named(name).At(x));

    [Fact]
    public void LogarithmsOfPowersOfTheBaseAreWhole()
    {
        Assert.All(Between(-1074, 1023), k => Assert.Equal(k, Named("Log2").At(Math.ScaleB(1, k))));
        Assert.All(Between(-307, 308), k => Assert.Equal(k, Named("Log10").At(TenTo(k))));
    }

    [Theory]
    [InlineData("Pow")]
    [InlineData(UniformPow)]
    public void PowersOfTwoAndTenAreTheirLiterals(string name)
    {
        Assert.All(Between(-1074, 1023), k => Assert.Equal(Math.ScaleB(1, k), Named(name).At(2, k)));
        Assert.All(Between(-22, 22), k => Assert.Equal(TenTo(k), Named(name).At(10, k)));
    }

    [Theory]
    [InlineData("Pow")]
    [InlineData(UniformPow)]
    public void WholePowersThatFitADoubleAreExact(string name)
    {
        VectorFunction pow = Named(name);
        foreach (int x in Between(-3000, 3000).Where(x => Math.Abs(x) > 1))
        {
            for (int n = 0; BigInteger.Pow(Math.Abs(x), n) < 1L << 53; n++)
            {
                Assert.Equal((double)BigInteger.Pow(x, n), pow.At(x, n));
            }

            Assert.Equal(Math.Abs(x), pow.At(x * x, 0.5));
            Assert.Equal(Math.Abs((double)x * x * x), pow.At(x * x, 1.5));
        }
    }

    [Fact]
    public void TheFirstPowerIsTheBase()
    {
        VectorFunction pow = Named("Pow");
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            double x = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1074, 1025));
            Assert.Equal(x, pow.At(x, 1));
        }
    }

    [Fact]
    public void WholeRootsAreExact()
    {
        VectorFunction cbrt = Named("Cbrt"), hypot = Named("Hypot");
        Assert.All(Between(-100_000, 100_000), k => Assert.Equal(k, cbrt.At((double)k * k * k)));
        Assert.All(Between(1, 5000), k => Assert.Equal((k * k) + 1, hypot.At((k * k) - 1, 2 * k)));
    }

    [Theory]
    [InlineData("Sin")]
    [InlineData("Cos")]
    [InlineData("Tanh")]
    public void BoundedFunctionsNeverPassOne(string name)
    {
        VectorFunction function = Named(name);
        foreach (int k in Between(-100_000, 100_000))
        {
            Assert.InRange(function.At(k / 4000.0), -1, 1);
            Assert.InRange(function.At((k * Math.PI / 2) + (k * 1e-13)), -1, 1);
        }
    }

    private static IEnumerable<int> Between(int first, int last) => Enumerable.Range(first, last - first + 1);

    private static double TenTo(int k) =>
        double.Parse(FormattableString.Invariant($"1e{k}"), CultureInfo.InvariantCulture);
}

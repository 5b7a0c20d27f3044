using McDsl.Runtime;

namespace McDsl.Numerics;

/// <summary>
/// The vector functions at one point, which unlike the platform's give the same bits on every machine.
/// <see cref="ScalarMath"/> is as repeatable and nearer the true value, but has other last bits.
/// </summary>
internal static class Repeatable
{
    public static double Exp(double x) => x == 0 ? 1 : VectorMath.Exp(Vector.Create(x))[0];

    public static double Log(double x) => VectorMath.Log(Vector.Create(x))[0];

    public static double Log2(double x) => VectorMath.Log2(Vector.Create(x))[0];

    public static double Log10(double x) => VectorMath.Log10(Vector.Create(x))[0];
}

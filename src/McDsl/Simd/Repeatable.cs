using McDsl.Runtime;

namespace McDsl.Simd;

/// <summary>Scalar functions that, unlike the platform's, give the same bits on every machine.</summary>
internal static class Repeatable
{
    public static double Exp(double x) => x == 0 ? 1 : VectorMath.Exp(Vector.Create(x))[0];

    public static double Log(double x) => VectorMath.Log(Vector.Create(x))[0];
}

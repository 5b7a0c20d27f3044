using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>
/// Scalar functions that have the same bits on every platform, which those of <see cref="Math"/> do not.
/// <see cref="Exp"/>, <see cref="Log"/> and <see cref="Pow"/> use the table method and the coefficients of Arm
/// Optimized Routines, and are within 0.52 ulp. They round where glibc does on x64 with FMA, since the laws' random
/// streams are fixed to those bits: no sum here may be regrouped, and no product fused or unfused.
/// </summary>
internal static partial class ScalarMath
{
    private const int FractionBits = 52;

    /// <summary>ln 2, with a head so short that its product with an exponent is exact.</summary>
    private const double Ln2Head = 0.6931471805598903, Ln2Rest = 5.497923018708371e-14;

    [MethodImpl(Lanes.Inline)]
    private static double Fma(double a, double b, double c) => Math.FusedMultiplyAdd(a, b, c);

    /// <summary>What the rounding of sum = larger + smaller left out (Dekker).</summary>
    [MethodImpl(Lanes.Inline)]
    private static double SumError(double larger, double smaller, double sum) => larger - sum + smaller;
}

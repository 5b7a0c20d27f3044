using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace McDsl.Simd;

/// <summary>Bit operations that AVX-512 has an instruction for, each beside a portable form with the same result.</summary>
internal static class Bits
{
    /// <summary>1.5 × 2^52. Adding it rounds a small number to an integer, and leaves that in the low bits.</summary>
    public const double Rounder = 3L << 51;

    [MethodImpl(Lanes.Inline)]
    public static Vector512<ulong> RotateLeft(Vector512<ulong> x, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? Avx512F.RotateLeft(x, count) : (x << count) | (x >> (64 - count));

    [MethodImpl(Lanes.Inline)]
    public static Vector<ulong> RotateLeft(Vector<ulong> x, [ConstantExpected] byte count) =>
        (x << count) | (x >> (64 - count));

    /// <summary>The framework names this differently for the two vector types.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Sqrt(Vector512<double> x) => Vector512.Sqrt(x);

    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Sqrt(Vector<double> x) => Vector.SquareRoot(x);

    /// <summary>x 2^exponent, rounded once, for x near 1 and a whole exponent within ±2000.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Scale(Vector512<double> x, Vector512<double> exponent) =>
        Avx512F.IsSupported ? Avx512F.Scale(x, exponent) : Vector512Binary.Scale(x, exponent);

    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Scale(Vector<double> x, Vector<double> exponent) => VectorBinary.Scale(x, exponent);

    /// <summary>
    /// The m in [√½, √2) for which x = m 2^exponent. Where there is none, the exponent is log x: -∞, ∞ or NaN. With an
    /// infinite exponent m is still in its range.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Split(Vector512<double> x, out Vector512<double> exponent)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector512Binary.Split(x, out exponent);
        }

        const byte OneToTwoOrNaNIfNegative = 0b1100;
        Vector512<double> m = Avx512F.GetMantissa(x, OneToTwoOrNaNIfNegative);
        m = Vector512.ConditionalSelect(
            Vector512.GreaterThanOrEqual(m, Vector512.Create(1.4142135623730951)), m * Vector512.Create(0.5), m);
        exponent = Avx512F.GetExponent(x) - Avx512F.GetExponent(m);
        return m;
    }

    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Split(Vector<double> x, out Vector<double> exponent) =>
        VectorBinary.Split(x, out exponent);
}

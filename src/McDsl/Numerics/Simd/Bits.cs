using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace McDsl.Numerics;

/// <summary>Operations that AVX-512 has an instruction for, each beside a portable form with the same result.</summary>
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

    /// <summary>Reverses the bits of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<ulong> Reverse(Vector512<ulong> x)
    {
        const ulong Low = 0x0001020304050607, High = 0x08090A0B0C0D0E0F, AntiDiagonal = 0x8040201008040201;
        if (!Avx512BW.IsSupported)
        {
            return Vector512Binary.ReverseWithinBytes(Vector512Binary.ReverseBytes(x));
        }

        Vector512<byte> bytes = Avx512BW.Shuffle(x.AsByte(), Vector512.Create(Vector128.Create(Low, High)).AsByte());
        return Gfni.V512.IsSupported
            ? Gfni.V512.GaloisFieldAffineTransform(bytes, Vector512.Create(AntiDiagonal).AsByte(), 0).AsUInt64()
            : Vector512Binary.ReverseWithinBytes(bytes.AsUInt64());
    }

    [MethodImpl(Lanes.Inline)]
    public static Vector<ulong> Reverse(Vector<ulong> x)
    {
        const ulong Low = 0x0001020304050607, High = 0x08090A0B0C0D0E0F;
        return VectorBinary.ReverseWithinBytes(Avx2.IsSupported && Vector<ulong>.Count == 4
            ? Avx2.Shuffle(x.AsVector256().AsByte(), Vector256.Create(Low, High, Low, High).AsByte())
                .AsUInt64().AsVector()
            : VectorBinary.ReverseBytes(x));
    }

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

    /// <summary>For each lane, the one of eight entries that its lowest three bits name.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Lookup(ReadOnlySpan<double> table, Vector512<double> index) => Avx512F.IsSupported
        ? Avx512F.PermuteVar8x64(Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(table)), index.AsInt64())
        : Vector512Binary.Lookup(table, index);

    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Lookup(ReadOnlySpan<double> table, Vector<double> index)
    {
        if (!Avx2.IsSupported || Vector<double>.Count != 4)
        {
            return VectorBinary.Lookup(table, index);
        }

        // AVX2 permutes only 32-bit words, and only within four entries: look in each half, and let bit 2 choose.
        ref double entries = ref MemoryMarshal.GetReference(table);
        Vector256<int> words = Avx2.Shuffle(index.AsVector256().AsInt32() << 1, 0b10100000)
            | Vector256.Create(1L << 32).AsInt32();
        return Avx.BlendVariable(
            Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref entries).AsInt32(), words).AsDouble(),
            Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref entries, 4).AsInt32(), words).AsDouble(),
            (index.AsVector256().AsInt64() << 61).AsDouble()).AsVector();
    }
}

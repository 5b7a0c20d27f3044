using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

using static Vector512;
using V = Vector512<double>;

/// <summary>The portable forms of operations in <see cref="Bits"/>.</summary>
internal static class Vector512Binary
{
    private const ulong OneBits = 0x3FF0000000000000, FractionBits = (1UL << 52) - 1;
    private const ulong RootHalfBits = 0x3FE6A09E667F3BCD;

    [MethodImpl(Lanes.Inline)]
    public static V Scale(V x, V exponent)
    {
        // In two halves, since 2^exponent itself may be out of range. Only the second product can round.
        Vector512<ulong> biased = (exponent + Create(Bits.Rounder + (2 * 1023))).As<double, ulong>();
        return x * ((biased >> 1) << 52).As<ulong, double>() * ((biased - (biased >> 1)) << 52).As<ulong, double>();
    }

    [MethodImpl(Lanes.Inline)]
    public static V Split(V x, out V exponent)
    {
        exponent = Create(Bits.Rounder + 1023);

        // One signed comparison finds every lane that is not a positive normal number.
        if (GreaterThanAny(x.As<double, long>() + Create(0x7FF0000000000000), Create(~(1L << 53))))
        {
            // The exponent is subtracted below, so an infinite one has the opposite sign here.
            exponent += LessThan<double>(x, Create(Limits.LeastNormal)) & Create(54.0);
            exponent = ConditionalSelect(LessThan<double>(x, Create(double.PositiveInfinity)), exponent, -x);
            exponent = ConditionalSelect(Equals<double>(x, V.Zero), Create(double.PositiveInfinity), exponent);
            exponent |= LessThan<double>(x, V.Zero);
            x = ConditionalSelect(LessThan<double>(x, Create(Limits.LeastNormal)), x * Create((double)(1L << 54)), x);
        }

        Vector512<ulong> shifted = x.As<double, ulong>() + Create(OneBits - RootHalfBits);
        exponent = ((shifted >> 52).As<ulong, double>() | Create(Bits.Rounder)) - exponent;
        return ((shifted & Create(FractionBits)) + Create(RootHalfBits)).As<ulong, double>();
    }

    /// <summary><see cref="Split"/> for positive normal numbers alone.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V SplitNormal(V x, out V exponent)
    {
        Vector512<ulong> shifted = x.As<double, ulong>() + Create(OneBits - RootHalfBits);
        exponent = ((shifted >> 52).As<ulong, double>() | Create(Bits.Rounder)) - Create(Bits.Rounder + 1023);
        return ((shifted & Create(FractionBits)) + Create(RootHalfBits)).As<ulong, double>();
    }

    [MethodImpl(Lanes.Inline)]
    public static V Lookup(ReadOnlySpan<double> table, V index)
    {
        V entries = V.Zero;
        for (int lane = 0; lane < V.Count; lane++)
        {
            entries = entries.WithElement(lane, table[(int)(index.As<double, long>()[lane] & 7)]);
        }

        return entries;
    }

    [MethodImpl(Lanes.Inline)]
    public static Vector512<ulong> ReverseBytes(Vector512<ulong> x) =>
        Swap(Swap((x << 32) | (x >> 32), 16, 0x0000FFFF0000FFFF), 8, 0x00FF00FF00FF00FF);

    [MethodImpl(Lanes.Inline)]
    public static Vector512<ulong> ReverseWithinBytes(Vector512<ulong> x) =>
        Swap(Swap(Swap(x, 4, 0x0F0F0F0F0F0F0F0F), 2, 0x3333333333333333), 1, 0x5555555555555555);

    [MethodImpl(Lanes.Inline)]
    private static Vector512<ulong> Swap(Vector512<ulong> x, int bits, ulong lower) =>
        ((x >> bits) & Create(lower)) | ((x & Create(lower)) << bits);
}

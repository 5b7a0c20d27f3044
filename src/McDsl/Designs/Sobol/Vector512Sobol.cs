using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>The loop of <see cref="SobolPoints"/>.</summary>
internal static class Vector512Sobol
{
    [MethodImpl(Lanes.Hot)]
    public static void Fill(ReadOnlySpan<ulong> directions, in SobolScramble keys, long first, Span<double> points)
    {
        // A point is linear in its index's bits, so each lane differs from the first by a constant.
        int laneBits = BitOperations.Log2((uint)Vector512<ulong>.Count);
        Vector512<ulong> laneCodes = Vector512<ulong>.Indices ^ (Vector512<ulong>.Indices >> 1), digits = default;
        for (int bit = 0; bit < laneBits; bit++)
        {
            digits ^= -((laneCodes >> bit) & Vector512<ulong>.One) & Vector512.Create(directions[bit]);
        }

        for (long code = first ^ (first >> 1); code != 0; code &= code - 1)
        {
            digits ^= Vector512.Create(directions[BitOperations.TrailingZeroCount(code)]);
        }

        Vector512<ulong> odd1 = Vector512.Create(keys.Odd1), odd2 = Vector512.Create(keys.Odd2);
        Vector512<ulong> shift1 = Vector512.Create(keys.Shift1), shift2 = Vector512.Create(keys.Shift2);
        Vector512<ulong> even1 = Vector512.Create(keys.Even1), even2 = Vector512.Create(keys.Even2);
        Vector512<ulong> everyStep = Vector512.Create(directions[laneBits - 1]);
        foreach (ref Vector512<double> vector in MemoryMarshal.Cast<double, Vector512<double>>(points))
        {
            Vector512<ulong> x = (digits * odd1) + shift1;
            x = ((x ^ (x * even1)) * odd2) + shift2;
            vector = SignedTail(Bits.Reverse(x ^ (x * even2)));
            first += Vector512<double>.Count;
            digits ^= everyStep ^ Vector512.Create(directions[BitOperations.TrailingZeroCount(first)]);
        }
    }

    /// <summary>The middle of the interval that the top 52 digits name, less 1 if it is above a half.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> SignedTail(Vector512<ulong> digits)
    {
        Vector512<double> oneToTwo = ((digits >> 12) ^ Vector512.Create(0x3FF8000000000000UL)).As<ulong, double>();
        return oneToTwo - Vector512.Create(1.5) + Vector512.Create(1.0 / (1L << 53));
    }
}

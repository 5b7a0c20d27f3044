namespace McDsl.Numerics;

/// <summary>
/// Payne and Hanek's reduction of a huge angle: multiplies by only those bits of 2/π that affect the angle modulo 2π.
/// </summary>
internal static class PayneHanek
{
    private const double HalfPi = Math.PI / 2, HalfPiLow = 6.123233995736766e-17;

    /// <summary>floor(2^1216 × 2/π), after a word of zeros for the whole part.</summary>
    private static ReadOnlySpan<ulong> TwoOverPi =>
    [
        0x0000000000000000, 0xA2F9836E4E441529, 0xFC2757D1F534DDC0, 0xDB6295993C439041, 0xFE5163ABDEBBC561,
        0xB7246E3A424DD2E0, 0x06492EEA09D1921C, 0xFE1DEB1CB129A73E, 0xE88235F52EBB4484, 0xE99C7026B45F7E41,
        0x3991D639835339F4, 0x9C845F8BBDF9283B, 0x1FF897FFDE05980F, 0xEF2F118B5A0A6D1F, 0x6D367ECF27CB09B7,
        0x4F463F669E5FEA2D, 0x7527BAC7EBE5F17B, 0x3D0739F78A5292EA, 0x6BFB5FB11F8D5D08, 0x56033046FC7B6BAB,
    ];

    /// <summary>
    /// angle = Quarters π/2 + High + Low modulo 2π, for a finite angle of at least 1. No double comes within 2^-62 of a
    /// quarter turn, so the 126 bits of fraction kept here leave 64 that are significant.
    /// </summary>
    public static (double High, double Low, int Quarters) Reduce(double angle)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(angle);
        ulong significand = (bits & ((1UL << 52) - 1)) | (1UL << 52);
        int exponent = (int)(bits >> 52) - 1075;

        // Earlier bits add whole turns. The product wraps, and its top two bits count quarter turns.
        int start = exponent + 62;
        UInt128 turns = (new UInt128(WordAt(start), WordAt(start + 64)) * significand)
            + Math.BigMul(WordAt(start + 128), significand, out _);
        var fraction = (Int128)(turns << 2);
        int quarters = (int)(turns >> 126) + (Int128.IsNegative(fraction) ? 1 : 0);

        var size = (UInt128)Int128.Abs(fraction);
        int zeros = (int)UInt128.LeadingZeroCount(size);
        double unit = Math.ScaleB(Int128.Sign(fraction), -53 - zeros);
        double head = (long)(size << zeros >> 75) * unit;
        double tail = (long)(size << zeros << 53 >> 75) * unit / (1L << 53);

        double product = head * HalfPi;
        double low = Math.FusedMultiplyAdd(head, HalfPi, -product) + (head * HalfPiLow) + (tail * HalfPi);
        double high = product + low;
        return (high, product - high + low, quarters);
    }

    private static ulong WordAt(int bit) =>
        (ulong)(new UInt128(TwoOverPi[bit / 64], TwoOverPi[(bit / 64) + 1]) << (bit % 64) >> 64);
}

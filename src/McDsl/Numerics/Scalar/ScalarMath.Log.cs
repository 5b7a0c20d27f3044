using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

internal static partial class ScalarMath
{
    [MethodImpl(Lanes.Hot)]
    public static double Log(double x)
    {
        // Near 1, the table's logarithm would cancel against the polynomial.
        if (x is >= 0.9375 and < 1.064697265625)
        {
            return LogNearOne(x - 1);
        }

        if (x is not (> 0 and <= double.MaxValue))
        {
            return x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;
        }

        // ln x = exponent ln 2 + ln c + ln(1 + r), where 1 + r = mantissa / c.
        (double mantissa, double exponent, int row) = Split(x, leastMantissa: 0x3FE6_0000_0000_0000);
        double r = Fma(mantissa, ScalarTables.Log[2 * row], -1), square = r * r;
        double coarse = Fma(exponent, Ln2Head, ScalarTables.Log[(2 * row) + 1]), head = coarse + r;
        double rest = Fma(square, -0.5000000000000001, Fma(exponent, Ln2Rest, SumError(coarse, r, head)));
        double cubic = Fma(
            square,
            Fma(r, -0.16667054827627667, 0.20000304511814496),
            Fma(r, -0.2499999999622955, 0.33333333331825593));
        return Fma(r * square, cubic, rest) + head;
    }

    /// <summary>ln(1 + r), as r − r² / 2 in two parts, plus r³ times a polynomial.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double LogNearOne(double r)
    {
        double square = r * r, cube = r * square;
        double low = Fma(square, 0.19999999999320328, Fma(r, -0.24999999999998432, 0.3333333333333352));
        double middle = Fma(square, -0.12499997863982555, Fma(r, 0.14285715076560868, -0.16666666669929706));
        double high = Fma(square, 0.09181994006195467, Fma(r, -0.10000486757818193, 0.11110712032936046));
        double cubic = Fma(Fma(Fma(cube, -0.08328363062289341, high), cube, middle), cube, low);

        // The leading half of r's bits has an exact square.
        const double Splitter = 1 << 27;
        double leading = Fma(r, -Splitter, Fma(r, Splitter, r)), leadingSquare = leading * leading;
        double head = Fma(leadingSquare, -0.5, r);
        double rest = Fma(-0.5 * (r - leading), r + leading, Fma(leadingSquare, -0.5, r - head));
        return Fma(cubic, cube, rest) + head;
    }

    /// <summary>
    /// A positive finite x as mantissa 2^exponent, given the bits of the least mantissa; and the table's row for it.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static (double Mantissa, double Exponent, int Row) Split(double x, long leastMantissa)
    {
        long bits = x >= Limits.LeastNormal
            ? BitConverter.DoubleToInt64Bits(x)
            : BitConverter.DoubleToInt64Bits(x * (1L << FractionBits)) - ((long)FractionBits << FractionBits);
        long above = bits - leastMantissa, exponent = above >> FractionBits;
        int row = (int)(above >> (FractionBits - ScalarTables.RowBits)) & (ScalarTables.Rows - 1);
        return (BitConverter.Int64BitsToDouble(bits - (exponent << FractionBits)), exponent, row);
    }
}

using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

internal static partial class ScalarMath
{
    /// <summary>x^y, with the special cases of <see cref="Math.Pow"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Pow(double x, double y)
    {
        double size = Math.Abs(x);
        if (y == 0 || x == 1 || (size == 1 && double.IsInfinity(y)))
        {
            return 1;
        }

        if (double.IsNaN(x) || double.IsNaN(y) || (x is < 0 and >= double.MinValue && Math.Floor(y) != y))
        {
            return double.NaN;
        }

        double sign = double.IsNegative(x) && double.IsOddInteger(y) ? -1 : 1;
        if (size == 0 || double.IsInfinity(size))
        {
            return sign * (size > 1 == y > 0 ? double.PositiveInfinity : 0);
        }

        (double log, double logRest) = LogInTwoParts(size);
        double product = y * log;
        return sign * ExpOfSum(product, Fma(y, logRest, Fma(y, log, -product)));
    }

    /// <summary>ln x to about 68 bits, for a positive finite x.</summary>
    [MethodImpl(Lanes.Inline)]
    private static (double Head, double Remainder) LogInTwoParts(double x)
    {
        (double mantissa, double exponent, int row) = Split(x, leastMantissa: 0x3FE6_9555_0000_0000);
        ReadOnlySpan<double> entry = ScalarTables.Pow.Slice(3 * row, 3);

        // The terms up to −r² / 2 are added with their rounding errors.
        double r = Fma(mantissa, entry[0], -1), half = -0.5 * r, quadratic = r * half;
        double coarse = Fma(exponent, Ln2Head, entry[1]), linear = coarse + r, head = linear + quadratic;
        double errors = Fma(exponent, Ln2Rest, entry[2]) + SumError(coarse, r, linear) + Fma(r, half, -quadratic)
            + SumError(linear, quadratic, head);

        // The later terms, by powers of −r² / 2.
        double high = Fma(r, 1.0000415263675542, -1.142909628459501);
        double middle = Fma(quadratic, high, Fma(r, -0.6666666663487739, 0.7999999995323976));
        double low = Fma(quadratic, middle, Fma(r, 0.5000000000000007, -0.6666666666666679));
        double rest = Fma(r * quadratic, low, errors), sum = head + rest;
        return (sum, SumError(head, rest, sum));
    }
}

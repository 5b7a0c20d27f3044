using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

internal static partial class ScalarMath
{
    /// <summary>Within this size, an exponential and all its terms are normal numbers.</summary>
    private const double ModerateExponent = 512;

    /// <summary>Beyond this size, an exponential is 0 or infinite.</summary>
    private const double HugeExponent = 1024;

    [MethodImpl(Lanes.Hot)]
    public static double Exp(double x) => ExpOfSum(x, 0);

    /// <summary>e^(x + rest), as 2^(steps / 128) e^r with |r| ≤ ln 2 / 256.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double ExpOfSum(double x, double rest)
    {
        const double StepsPerUnit = 184.6649652337873;
        const double StepHead = 0.005415212348111709, StepRest = 1.2864023111638346e-14;
        if (!(Math.Abs(x) < HugeExponent))
        {
            return x < 0 ? 0 : x * double.PositiveInfinity;
        }

        double rounded = Fma(x, StepsPerUnit, Bits.Rounder), steps = rounded - Bits.Rounder;
        int whole = (int)BitConverter.DoubleToInt64Bits(rounded);
        int row = 2 * (whole & (ScalarTables.Rows - 1)), exponent = whole >> ScalarTables.RowBits;
        double r = Fma(steps, -StepRest, Fma(steps, -StepHead, x)) + rest, square = r * r;

        // The result is power (1 + growth) 2^exponent.
        double power = ScalarTables.Exp[row];
        double growth = Fma(
            square * square,
            Fma(r, 0.008333335853059549, 0.0416666808410674),
            Fma(square, Fma(r, 0.16666666666665886, 0.49999999999996786), r + ScalarTables.Exp[row + 1]));
        return Math.Abs(x) < ModerateExponent ? Fma(power, growth, power) * TwoTo(exponent)
            : x > 0 ? Math.ScaleB(Fma(power, growth, power), exponent)
            : NearUnderflow(power, growth, exponent);
    }

    /// <summary>Works in units of the least normal number, so that a subnormal result is rounded only once.</summary>
    private static double NearUnderflow(double power, double growth, int exponent)
    {
        double head = power * TwoTo(exponent + 1022), rest = head * growth, units = head + rest;
        if (units < 1)
        {
            // From 1 to 2, doubles are spaced as the subnormal numbers are in these units.
            double raised = 1 + units;
            units = SumError(1, units, raised) + SumError(head, rest, units) + raised - 1;
        }

        return units * Limits.LeastNormal;
    }

    [MethodImpl(Lanes.Inline)]
    private static double TwoTo(int exponent) => BitConverter.Int64BitsToDouble((exponent + 1023L) << FractionBits);
}

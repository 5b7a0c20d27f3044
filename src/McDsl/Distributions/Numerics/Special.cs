using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Scalar functions that keep their relative accuracy where the obvious formula cancels. The framework's
/// <c>LogP1</c> and <c>ExpM1</c> are the obvious formulas.
/// </summary>
internal static class Special
{
    public const double Ln2 = 0.6931471805599453;

    public const double LogSqrt2Pi = 0.9189385332046728;

    public const double EulerGamma = 0.5772156649015329;

    /// <summary>From here on, Stirling's series to <see cref="StirlingSeries"/> is right to 1e-19.</summary>
    public const double StirlingFrom = 15;

    /// <summary>B(2k) / (2k (2k − 1)), the coefficient of x^(1 − 2k) in Stirling's series.</summary>
    public static ReadOnlySpan<double> StirlingSeries =>
        [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156];

    /// <summary>From Pugh, "An analysis of the Lanczos gamma approximation" (2004), table 8.5.</summary>
    private static ReadOnlySpan<double> LanczosSeries =>
    [
        2.48574089138753565546e-5, 1.05142378581721974210, -3.45687097222016235469, 4.51227709466894823700,
        -2.98285225323576655721, 1.05639711577126713077, -1.95428773191645869583e-1, 1.70970543404441224307e-2,
        -5.71926117404305781283e-4, 4.63399473359905636708e-6, -2.71994908488607703910e-9,
    ];

    /// <summary>ln(1 + x).</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;
        return sum > 0 && x < 1e16 ? ScalarMath.Log(sum) + ((x - (sum - 1)) / sum) : ScalarMath.Log(sum);
    }

    /// <summary>e^x − 1, by Kahan's device of dividing out the rounding of e^x.</summary>
    public static double ExpM1(double x)
    {
        double power = ScalarMath.Exp(x);
        return Math.Abs(x) > 0.7 ? power - 1 : power == 1 ? x : (power - 1) * (x / ScalarMath.Log(power));
    }

    /// <summary>ln(1 − e^x) for x ≤ 0.</summary>
    public static double Log1MinusExp(double x) => x > -Ln2 ? ScalarMath.Log(-ExpM1(x)) : Log1P(-ScalarMath.Exp(x));

    /// <summary>ln(e^a + e^b).</summary>
    public static double LogSum(double a, double b)
    {
        double most = Math.Max(a, b);
        return double.IsFinite(most) ? most + Log1P(ScalarMath.Exp(Math.Min(a, b) - most)) : most;
    }

    /// <summary>ln(a / b), accurate where a is near b and where the ratio is out of range.</summary>
    public static double LogRatio(double a, double b)
    {
        double ratio = a / b;
        return ratio is > 0.5 and < 2 ? Log1P((a - b) / b)
            : double.IsNormal(ratio) ? ScalarMath.Log(ratio)
            : ScalarMath.Log(a) - ScalarMath.Log(b);
    }

    /// <summary>ln(1 + x) − x, by the series of 2 artanh(x / (2 + x)) near 0.</summary>
    public static double Log1PMinusX(double x)
    {
        if (!(Math.Abs(x) < 0.25))
        {
            return Log1P(x) - x;
        }

        double v = x / (2 + x), square = v * v, power = square, sum = 0;
        for (int k = 3; power > 1e-17 * Math.Abs(v); k += 2, power *= square)
        {
            sum += power / k;
        }

        return v * ((2 * sum) - x);
    }

    /// <summary>ln Γ(x + 1) less Stirling's formula (x + 1/2) ln x − x + ln √(2π), for x &gt; 0.</summary>
    public static double StirlingError(double x)
    {
        if (x < StirlingFrom)
        {
            // Γ(x + 1) = Γ(shifted + 1) / ((x + 1) ... shifted).
            double shifted = x, product = 1;
            while (shifted < StirlingFrom)
            {
                product *= ++shifted;
            }

            return StirlingError(shifted) + ((shifted + 0.5) * ScalarMath.Log(shifted)) - (shifted - x)
                - ScalarMath.Log(product) - ((x + 0.5) * ScalarMath.Log(x));
        }

        double inverseSquare = 1 / (x * x), sum = 0;
        for (int k = StirlingSeries.Length - 1; k >= 0; k--)
        {
            sum = (sum * inverseSquare) + StirlingSeries[k];
        }

        return sum / x;
    }

    /// <summary>ln Γ(x + step) − ln Γ(x), accurate relative to a tiny step and for a huge x.</summary>
    public static double LogGammaStep(double x, double step)
    {
        double sum = 0;
        for (; x < StirlingFrom; x++)
        {
            sum -= Log1P(step / x);
        }

        // The difference of two Stirling series; change is (x / (x + step))^(2k − 1) − 1.
        double change = -step / (x + step), squareChange = change * (2 + change), power = 1 / x;
        foreach (double coefficient in StirlingSeries)
        {
            sum += coefficient * power * change;
            change += squareChange * (1 + change);
            power /= x * x;
        }

        return sum + ((x - 0.5) * Log1P(step / x)) + (step * (ScalarMath.Log(x + step) - 1));
    }

    /// <summary>ln Γ(1 + x), accurate relative to a tiny x.</summary>
    public static double LogFactorial(double x) => x < 0.1 ? LogGammaStep(1, x) : LogGamma(1 + x);

    /// <summary>
    /// ln Γ(x) from x = 1/2 on, by Lanczos's approximation. Math.NET's is the same sum with the platform's logarithm.
    /// </summary>
    private static double LogGamma(double x)
    {
        const double Shift = 10.900511, LogTwoSqrtEOverPi = 0.6207822376352452;
        double sum = LanczosSeries[0];
        for (int k = 1; k < LanczosSeries.Length; k++)
        {
            sum += LanczosSeries[k] / (x + k - 1);
        }

        return ScalarMath.Log(sum) + LogTwoSqrtEOverPi + ((x - 0.5) * ScalarMath.Log((x - 0.5 + Shift) / Math.E));
    }
}

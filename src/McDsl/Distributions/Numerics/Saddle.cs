using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The products of powers and gamma functions in the gamma, beta, Poisson and binomial laws, in the saddle-point form
/// of Loader, "Fast and accurate computation of binomial probabilities" (2000). Its terms do not grow with the
/// parameters, so they do not cancel: the absolute error of each logarithm is a few times 1e-14 near the mean.
/// </summary>
internal static class Saddle
{
    /// <summary>From this shape on, the integrand of <see cref="TailIntegral"/> is near enough a bell.</summary>
    public const double LargeShape = 200;

    /// <summary>ln(x^a e^−x / Γ(a)).</summary>
    public static double LogGammaTerm(double a, double x) =>
        (0.5 * ScalarMath.Log(a)) - Special.LogSqrt2Pi - Special.StirlingError(a) - Deviance(a, x - a, x, 1);

    /// <summary>ln(x^a y^b / B(a, b)), where x + y = 1 and the smaller of the two is accurate.</summary>
    public static double LogBetaTerm(double a, double b, double x, double y)
    {
        double n = a + b, excess = BetaExcess(a, b, x, y);
        return (0.5 * ScalarMath.Log(Math.Min(a, b) * (Math.Max(a, b) / n))) - Special.LogSqrt2Pi
            + Special.StirlingError(n) - Special.StirlingError(a) - Special.StirlingError(b)
            - Deviance(a, excess, x, n) - Deviance(b, -excess, y, n);
    }

    /// <summary>(a + b) x − a.</summary>
    public static double BetaExcess(double a, double b, double x, double y) =>
        x <= y ? Math.FusedMultiplyAdd(a + b, x, -a) : Math.FusedMultiplyAdd(-(a + b), y, b);

    /// <summary>
    /// The integral over s &gt; 0 of exp(slope s + α L(u s) + β L(v s)), with L(x) = ln(1 + x) − x: a gamma or beta
    /// tail over its density. Series take some √shape terms near the mean. This takes 32 Gauss-Legendre points
    /// at any shape, and leaves out about e^−40 of the integral.
    /// </summary>
    public static double TailIntegral(double slope, double alpha, double u, double beta, double v)
    {
        // Where the exponent's parabola is down by 60. For large shapes the exponent itself is then down by 40.
        const double Drop = 60;
        double curvature = (alpha * u * u) + (beta * v * v);
        double end = 2 * Drop / (double.Hypot(slope, Math.Sqrt(2 * Drop) * Math.Sqrt(curvature)) - slope), sum = 0;
        foreach ((double node, double weight) in Quadrature.Gauss32)
        {
            double s = node * end;
            sum += weight * ScalarMath.Exp(
                (slope * s) + (alpha * Special.Log1PMinusX(u * s)) + (beta * Special.Log1PMinusX(v * s)));
        }

        return sum * end;
    }

    /// <summary>k ln(k / m) + m − k, for m = n x = k + excess.</summary>
    private static double Deviance(double k, double excess, double x, double n) => Math.Abs(excess) < 0.5 * k
        ? -k * Special.Log1PMinusX(excess / k)
        : excess - (k * Special.LogRatio(x, k / n));
}

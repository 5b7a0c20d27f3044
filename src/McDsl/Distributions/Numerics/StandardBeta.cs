using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The beta law on [0, 1]: the regularised incomplete beta function as a logarithm, and its inverse. Math.NET's
/// underflows in the tails and stops converging for large shapes. A shape under 0.1 takes a power series, large shapes
/// take <see cref="Saddle.TailIntegral"/>, and the rest a continued fraction. Tails are within a relative 1e-12 down
/// to 1e-300.
/// </summary>
internal readonly struct StandardBeta(double a, double b) : ISearchable
{
    private StandardBeta Mirrored => new(b, a);

    public Tails TailsAt(double x, out double logDensity)
    {
        Tails tails = TailsAt(x, 1 - x, out double logTerm);
        logDensity = logTerm - ScalarMath.Log(x * (1 - x));
        return tails;
    }

    /// <summary>The tails at x = 1 − y, where the smaller of the two is accurate; and ln(x^a y^b / B(a, b)).</summary>
    public Tails TailsAt(double x, double y, out double logTerm)
    {
        logTerm = Saddle.LogBetaTerm(a, b, x, y);
        double excess = Saddle.BetaExcess(a, b, x, y);
        return x == 0 || y == 0 ? Tails.From(0, upper: y == 0)
            : excess < y - x ? Tails.FromLog(LogLower(x, y, excess, logTerm), upper: false)
            : Tails.FromLog(Mirrored.LogLower(y, x, -excess, logTerm), upper: true);
    }

    /// <summary>The quantile's distance from the nearer end: x itself, or x − 1 with its sign bit set.</summary>
    public double SignedQuantile(double tail)
    {
        double atHalf = TailsAt(0.5, 0.5, out _).Of(upper: tail < 0);
        return (tail > 0 ? tail <= atHalf : -tail >= atHalf)
            ? QuantileBelowHalf(tail)
            : -Mirrored.QuantileBelowHalf(-tail);
    }

    private double QuantileBelowHalf(double tail)
    {
        // I(x) = x^a / (a B(a, b)) (1 + O(b x)) gives small quantiles. For the others the log odds are about normal.
        double logLower = Tails.From(Math.Abs(tail), upper: tail < 0).LogLower;
        double guess = ScalarMath.Exp((logLower + LogScaledBeta()) / a);
        if (guess * (1 + b) < 1e-17)
        {
            return guess;
        }

        if (a > 1 && b > 1 && guess * b > 0.2 * a)
        {
            double z = StandardNormal.FromTail(tail);
            double logOdds = (z * Math.Sqrt((1 / a) + (1 / b))) + (((1 / b) - (1 / a)) * ((z * z) + 2) / 6);
            guess = a / (a + (b * ScalarMath.Exp(-logOdds)));
        }

        return QuantileSearch.Continuous(this, tail, 0, 0.5, Math.Min(guess, 0.499999), anchor: 0);
    }

    /// <summary>ln(a B(a, b)), accurate relative to a tiny a.</summary>
    private double LogScaledBeta() => Special.LogFactorial(a) - Special.LogGammaStep(b, a);

    /// <summary>ln I(x), for x below (a + 1) / (a + b + 2).</summary>
    private double LogLower(double x, double y, double excess, double logTerm) =>
        a < 0.1 ? LogLowerOfSmallShape(x)
        : Math.Min(a, b) < Saddle.LargeShape ? logTerm - ScalarMath.Log(Fraction(x, excess))
        : logTerm + ScalarMath.Log(Saddle.TailIntegral(excess + y - x, a - 1, -y, b - 1, x));

    /// <summary>
    /// The power series, in terms of the order of a, so the upper tail survives where it is that small.
    /// </summary>
    private double LogLowerOfSmallShape(double x)
    {
        double term = 1, sum = 0;
        for (int n = 1; Math.Abs(term) > 1e-18; n++)
        {
            term *= (n - b) * x / n;
            sum += term / (a + n);
        }

        return (a * ScalarMath.Log(x)) - LogScaledBeta() + Special.Log1P(a * sum);
    }

    /// <summary>
    /// The even part of the usual fraction, as in DiDonato and Morris, ACM Algorithm 708 (1992). It is written in the
    /// excess, so it does not cancel when x is near 1.
    /// </summary>
    private double Fraction(double x, double excess)
    {
        var fraction = new ContinuedFraction(a / (a + 1) * (1 - excess));
        for (int m = 1; ; m++)
        {
            double inverse = 1 / (a + ((2 * m) - 1)), part = m * ((b - m) * x);
            double numerator = (a + (m - 1)) * inverse * ((a + b + (m - 1)) * x * inverse) * part;
            double denominator = m + (part * inverse) + ((a + m) / (a + ((2 * m) + 1)) * (1 - excess + (m * (2 - x))));
            if (!fraction.Add(numerator, denominator))
            {
                return fraction.Value;
            }
        }
    }
}

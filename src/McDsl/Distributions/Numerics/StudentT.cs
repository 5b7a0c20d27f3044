using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Student's t law of location 0 and scale 1. Its tails come from <see cref="StandardBeta"/>, within a relative 1e-12,
/// and its quantile from an expansion, or by Newton's method from there. Nothing here allocates.
/// </summary>
internal static class StudentT
{
    /// <summary>Past this t² / freedom, the tail is a pure power to double precision.</summary>
    private const double PowerTail = 1e20;

    /// <summary>The t with P(T &gt; t) = q, for q strictly between 0 and 1. The freedom may be infinite.</summary>
    public static double UpperQuantile(double q, double freedom)
    {
        if (q >= 0.5)
        {
            return q == 0.5 ? 0 : -UpperQuantile(1 - q, freedom);
        }

        // The expansion's first missing term is under 1e-16 of the result when (z² + 3) / freedom is under 0.01.
        double z = StandardNormal.UpperQuantile(q), spread = ((z * z) + 3) / freedom;
        double guess = FisherExpansion(z, freedom);
        if (spread < 0.01)
        {
            return guess;
        }

        if (spread > 2)
        {
            guess = ScalarMath.Exp(
                ((LogTailFactor(freedom) - ScalarMath.Log(q)) / freedom) + (0.5 * ScalarMath.Log(freedom)));
            if (guess * guess > PowerTail * freedom)
            {
                return guess;
            }
        }

        return QuantileSearch.Continuous(new Search(freedom), -q, 0, double.PositiveInfinity, guess, anchor: 0);
    }

    /// <summary>The quantile at a signed tail.</summary>
    public static double FromTail(double tail, double freedom) =>
        tail < 0 ? UpperQuantile(-tail, freedom) : 0 - UpperQuantile(tail, freedom);

    public static Tails TailsAt(double t, double freedom) =>
        t > 0 ? new Search(freedom).TailsAt(t, out _) : new Search(freedom).TailsAt(-t, out _).Mirrored;

    /// <summary>The log density at 0.</summary>
    public static double LogPeak(double freedom) =>
        Special.LogGammaStep(freedom / 2, 0.5) - (0.5 * ScalarMath.Log(freedom / 2)) - Special.LogSqrt2Pi;

    /// <summary>ln c, where the tail tends to c (t / √freedom)^−freedom.</summary>
    private static double LogTailFactor(double freedom) => LogPeak(freedom) - (0.5 * ScalarMath.Log(freedom));

    /// <summary>The quantile in powers of 1 / freedom, to the fifth (Fisher and Cornish, 1960).</summary>
    private static double FisherExpansion(double z, double freedom)
    {
        double s = z * z, r = 1 / freedom;
        double g1 = (s + 1) / 4, g2 = ((((5 * s) + 16) * s) + 3) / 96;
        double g3 = ((((((3 * s) + 19) * s) + 17) * s) - 15) / 384;
        double g4 = ((((((((79 * s) + 776) * s) + 1482) * s) - 1920) * s) - 945) / 92160;
        double g5 = ((((((((((27 * s) + 339) * s) + 930) * s) - 1782) * s) - 765) * s) + 17955) / 368640;
        return z * (1 + (r * (g1 + (r * (g2 + (r * (g3 + (r * (g4 + (r * g5))))))))));
    }

    /// <summary>The law at t ≥ 0, where P(|T| &gt; t) = I(freedom / (freedom + t²); freedom / 2, 1 / 2).</summary>
    private readonly struct Search(double freedom) : ISearchable
    {
        public Tails TailsAt(double x, out double logDensity)
        {
            double ratio = x / freedom * x;
            if (ratio > PowerTail)
            {
                double logTail = LogTailFactor(freedom) - (freedom * Special.LogRatio(x, Math.Sqrt(freedom)));
                logDensity = logTail + Special.LogRatio(freedom, x);
                return Tails.FromLog(logTail, upper: true);
            }

            Tails beta = new StandardBeta(freedom / 2, 0.5)
                .TailsAt(1 / (1 + ratio), ratio / (1 + ratio), out double logTerm);
            logDensity = logTerm - ScalarMath.Log(x);
            return Tails.FromLog(beta.LogLower - Special.Ln2, upper: true);
        }
    }
}

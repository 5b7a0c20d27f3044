using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.Results;

/// <summary>
/// A confidence interval for a probability from a count of hits: Clopper and Pearson's exact one while hits or misses
/// are few, and Wilson's score interval beyond, where the two agree to a few percent of their width.
/// </summary>
internal static class BinomialInterval
{
    private const double MostExactHits = 100;

    public static (double Lower, double Upper) Of(double hits, double trials, double confidence)
    {
        if (hits > trials / 2)
        {
            (double lower, double upper) = Of(trials - hits, trials, confidence);
            return (1 - upper, 1 - lower);
        }

        double tail = (1 - confidence) / 2;
        if (hits <= MostExactHits)
        {
            return (hits == 0 ? 0 : Solve(hits, trials, tail, atLeast: true),
                Solve(hits, trials, tail, atLeast: false));
        }

        double z = StandardNormal.UpperQuantile(tail), zz = z * z;
        double centre = (hits + (zz / 2)) / (trials + zz);
        double reach = z * Math.Sqrt((hits * (1 - (hits / trials))) + (zz / 4)) / (trials + zz);
        return (centre - reach, centre + reach);
    }

    /// <summary>For hits that need not be whole: it holds the intervals of the counts on either side.</summary>
    public static (double Lower, double Upper) Spanning(double hits, double trials, double confidence) =>
        double.IsInteger(hits)
            ? Of(hits, trials, confidence)
            : (Of(Math.Floor(hits), trials, confidence).Lower, Of(Math.Ceiling(hits), trials, confidence).Upper);

    /// <summary>For samples that may be antithetic. A pair's may hit together, and no design does worse.</summary>
    public static (double Lower, double Upper) Of(double hits, double trials, double confidence, bool paired) =>
        paired ? Spanning(hits / 2, trials / 2, confidence) : Spanning(hits, trials, confidence);

    /// <summary>
    /// The p at which at least (or at most) this many hits has probability <paramref name="tail"/>. The log of either
    /// tail is concave in the log odds, so Newton's method converges from any start.
    /// </summary>
    private static double Solve(double hits, double trials, double tail, bool atLeast)
    {
        double logChoose = 0;
        for (int k = 1; k <= hits; k++)
        {
            logChoose += ScalarMath.Log((trials - hits + k) / k);
        }

        double logOdds =
            ScalarMath.Log((hits + 0.5) / (trials - hits + 0.5)) + ((atLeast ? -1 : 1) / Math.Sqrt(hits + 1));
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double odds = ScalarMath.Exp(logOdds), p = odds / (1 + odds);
            double relativeTail = TailOverFirstTerm(hits, trials, odds, atLeast);
            double logTail = logChoose + (hits * logOdds) - (trials * LogOnePlus(odds)) + ScalarMath.Log(relativeTail);
            double slope = (atLeast ? hits * (1 - p) : -(trials - hits) * p) / relativeTail;
            double step = Math.Clamp((ScalarMath.Log(tail) - logTail) / slope, -2, 2);
            logOdds += step;
            if (Math.Abs(step) < 1e-11)
            {
                break;
            }
        }

        return 1 / (1 + ScalarMath.Exp(-logOdds));
    }

    private static double TailOverFirstTerm(double hits, double trials, double odds, bool atLeast)
    {
        double sum = 1, term = 1;
        for (double k = hits; term > 1e-17 * sum; k += atLeast ? 1 : -1)
        {
            term *= atLeast ? (trials - k) / (k + 1) * odds : k / (trials - k + 1) / odds;
            sum += term;
        }

        return sum;
    }

    // double.LogP1 is Log(x + 1), which rounds small odds away. Dividing by the rounded increment repairs that.
    private static double LogOnePlus(double x) => 1 + x == 1 ? x : ScalarMath.Log(1 + x) * x / (1 + x - 1);
}

using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>The mean and variance of a law that has no formula for them.</summary>
internal sealed record NumericalMoments(double Mean, double Variance)
{
    /// <summary>How many halvings of the tail an integral goes down, unless the law says less.</summary>
    public const int FullDepth = 768;

    /// <summary>The depth for a quantile that takes 1 − q, where q still has eight bits.</summary>
    public const int ShallowDepth = 44;

    /// <summary>More atoms than this are integrated as steps, which is good to about 1e-5.</summary>
    private const int MaxAtoms = 1 << 20;

    /// <summary>Closing in on a jump takes some 35 halvings, so a panel's budget covers about ten.</summary>
    private const int Halvings = 400;

    /// <summary>Sums over the atoms, or integrates the quantile function, to about 1e-10 of the law's spread.</summary>
    /// <param name="law">The law.</param>
    /// <param name="depth">How many halvings of the tail its quantile resolves.</param>
    /// <param name="halvings">The budget of each panel. By default, what suits a quantile that is a search.</param>
    public static NumericalMoments Of(Law law, int depth = FullDepth, int? halvings = null)
    {
        // Halving cannot smooth a million steps, and each one is small.
        int budget = halvings ?? (law.IsDiscrete ? 20 : Halvings);

        // A law that is narrow for its place has quantiles that rounding makes rough.
        double median = law.QuantileAt(0.5), spread = law.QuantileAt(-0.01) - law.QuantileAt(0.01);
        double tolerance = 1e-10 + (spread > 0 ? Math.Min(4e-15 * Math.Abs(median) / spread, 1e-3) : 0);
        Func<double, int, double> about = (centre, power) =>
            HalfIntegral(new(law, 1, centre, power), depth, tolerance, budget)
            + HalfIntegral(new(law, -1, centre, power), depth, tolerance, budget);
        if (law.IsDiscrete)
        {
            double first = law.QuantileAt(1e-100), last = law.QuantileAt(-1e-100);
            if (Support.CountAtoms(law, first, last) <= MaxAtoms)
            {
                about = (centre, power) => Sum(law, first, last, centre, power);
            }
        }

        double mean = median + about(median, 1);
        return new(mean, double.IsFinite(mean) ? about(mean, 2) : Math.Abs(mean));
    }

    private static double Sum(Law law, double first, double last, double centre, int power)
    {
        CompensatedSum sum = default;
        for (double x = first; x <= last; x = Support.AtomAfter(law, x))
        {
            sum.Add(ScalarMath.Pow(x - centre, power) * law.Density(x));
        }

        return sum.Value;
    }

    /// <summary>
    /// Integrates over one half of the law, in s where the tail is 2^−s. A power tail makes the integrand an
    /// exponential in s, so what lies past the last panel follows from its rate of decay.
    /// It is infinite if there is no decay.
    /// </summary>
    private static double HalfIntegral(Integrand integrand, int depth, double tolerance, int halvings)
    {
        double sum = 0, from = 1;
        while (from < depth)
        {
            double to = Math.Min(2 * from, depth), last = integrand.At(to);
            if (!double.IsFinite(last))
            {
                // Far out that may be mere overflow, but this near the law itself reaches infinity.
                if (to <= 16)
                {
                    return last;
                }

                break;
            }

            int budget = halvings;
            sum += Quadrature.Integrate(integrand, from, to, tolerance, tolerance / 100 * Math.Abs(sum), ref budget);
            from = to;
            if (from >= 64 && Math.Abs(last) <= 1e-18 * Math.Abs(sum))
            {
                return sum;
            }
        }

        double end = integrand.At(from), decay = ScalarMath.Log(integrand.At(from - 1) / end);

        // A shallow law's tails are rounded like 1 − q, which shows as a slight decay.
        double noise = depth <= ShallowDepth ? 1.0 / 256 : 1e-7;
        return end == 0 ? sum : sum + (end / (decay > noise ? decay : 0));
    }

    private readonly struct Integrand(Law law, int side, double centre, int power) : IIntegrand
    {
        public double At(double x)
        {
            double tail = ScalarMath.Pow(2, -x), deviation = law.QuantileAt(side * Tails.Signed(tail)) - centre;
            return Special.Ln2 * tail * deviation * (power == 2 ? deviation : 1);
        }
    }
}

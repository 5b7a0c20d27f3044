using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>A law that has a better way to an interval's probability than integrating its density.</summary>
internal interface IIntervalMass
{
    /// <summary>ln P(a ≤ X ≤ b).</summary>
    double LogMassBetween(double a, double b);
}

/// <summary>The logarithm of the probability of an interval, however far out or narrow it is.</summary>
internal static class IntervalMass
{
    /// <summary>A search sums at each step, so more atoms than this are left to the difference of the tails.</summary>
    private const int MaxAtoms = 256;

    /// <summary>Rounding cannot move a tail by this share of itself, for each unit of its logarithm.</summary>
    private const double BeyondRounding = 1e-8;

    /// <summary>ln P(a ≤ X ≤ b).</summary>
    public static double Log(Distribution law, double a, double b)
    {
        (a, b) = (Math.Max(a, law.Minimum), Math.Min(b, law.Maximum));
        return a <= b ? Log(law, a, TailsBefore(law, a), b, law.TailsAt(b)) : double.NegativeInfinity;
    }

    /// <summary>ln P(a ≤ X ≤ b), given the tails just below a and at b.</summary>
    public static double Log(Distribution law, double a, Tails beforeA, double b, Tails atB)
    {
        bool upper = beforeA.Upper < atB.Lower;
        double outer = upper ? beforeA.LogUpper : atB.LogLower, inner = upper ? atB.LogUpper : beforeA.LogLower;
        if (double.IsNegativeInfinity(outer))
        {
            return outer;
        }

        // The difference of two tails loses their leading digits when they are close. The density has them all.
        double logShare = Special.Log1MinusExp(Math.Min(inner - outer, 0));
        bool cancels = outer - inner < Math.Min(0.5, 0.01 * (1 - outer)) && double.IsFinite(b - a);
        double direct = cancels ? LogDirect(law, a, b) : double.NaN;

        // An integral that falls short of the difference has stepped over a narrow peak.
        return double.IsNaN(direct)
            || ScalarMath.Exp(logShare) - ScalarMath.Exp(direct - outer) > BeyondRounding * (1 - outer)
            ? outer + logShare
            : direct;
    }

    /// <summary>P(X &lt; x) and P(X ≥ x).</summary>
    public static Tails TailsBefore(Distribution law, double x) => law.TailsAt(law.HasAtoms ? Math.BitDecrement(x) : x);

    /// <summary>The logarithm without subtracting tails, or NaN if it cannot be had.</summary>
    private static double LogDirect(Distribution law, double a, double b) =>
        law is IIntervalMass own ? own.LogMassBetween(a, b)
        : !law.HasDensity ? double.NaN
        : law.IsDiscrete ? LogSum(law, a, b)
        : LogIntegral(law, a, b);

    private static double LogSum(Distribution law, double a, double b)
    {
        (double x, double endOfRun) = law.StretchFrom(a);
        if (Math.Min(endOfRun, b) - x >= MaxAtoms)
        {
            return double.NaN;
        }

        double sum = double.NegativeInfinity;
        for (int count = 0; x <= b; count++, x = Support.AtomAfter(law, x))
        {
            if (count == MaxAtoms)
            {
                return double.NaN;
            }

            sum = Special.LogSum(sum, law.LogDensity(x));
        }

        return sum;
    }

    /// <summary>NaN if the density is too rough to integrate.</summary>
    private static double LogIntegral(Distribution law, double a, double b)
    {
        double logScale = Math.Max(law.LogDensity(a + ((b - a) / 2)), Math.Max(law.LogDensity(a), law.LogDensity(b)));
        if (!double.IsFinite(logScale))
        {
            return double.NaN;
        }

        // The density is the exponential of a logarithm, whose rounding grows with its size.
        int budget = 100;
        double tolerance = 1e-14 * (100 + Math.Abs(logScale));
        double integral = Quadrature.Integrate(new ScaledDensity(law, logScale), a, b, tolerance, 0, ref budget);
        return budget >= 0 && double.IsFinite(integral) ? logScale + ScalarMath.Log(integral) : double.NaN;
    }

    private readonly struct ScaledDensity(Distribution law, double logScale) : IIntegrand
    {
        public double At(double x) => ScalarMath.Exp(law.LogDensity(x) - logScale);
    }
}

namespace McDsl.Distributions;

/// <summary>The logarithm of the probability of an interval, however far out or narrow it is.</summary>
internal static class IntervalMass
{
    private const int MaxAtoms = 256;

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
        bool cancels = outer - inner < Math.Min(0.5, 0.01 * (1 - outer)) && double.IsFinite(b - a) && law.HasDensity;
        double direct = !cancels ? double.NaN : law.IsDiscrete ? LogSum(law, a, b) : LogIntegral(law, a, b);
        return double.IsNaN(direct) ? outer + Special.Log1MinusExp(Math.Min(inner - outer, 0)) : direct;
    }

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

        int budget = 100;
        double tolerance = 1e-14 * (100 + Math.Abs(logScale));
        double integral = Quadrature.Integrate(new ScaledDensity(law, logScale), a, b, tolerance, 0, ref budget);
        return budget >= 0 && double.IsFinite(integral) ? logScale + Math.Log(integral) : double.NaN;
    }

    private readonly struct ScaledDensity(Distribution law, double logScale) : IIntegrand
    {
        public double At(double x) => Math.Exp(law.LogDensity(x) - logScale);
    }
}

using McDsl.Distributions;

namespace McDsl.Estimators;

/// <summary>The levels of its distribution function at which a law is examined.</summary>
internal static class Levels
{
    /// <summary>Each tail has this many rungs, a factor of 4 apart. The last is at 2⁻³², or 2.3e-10.</summary>
    public const int Rungs = 16;

    /// <summary>A discrete law with no more atoms than this is examined at each.</summary>
    public const int MostAtoms = 2 * Rungs;

    /// <summary>
    /// From rung to rung an exponential tail rises by equal steps, and that of LogNormal(0, 0.5) by steps that grow by
    /// a tenth. Intervals hold unaided up to about this growth, which a Pareto tail of shape 6 has.
    /// </summary>
    public const double MostTameGrowth = 1.25;

    /// <summary>The tail probability of a rung, from the quartile outward.</summary>
    public static double Tail(int rung) => 1.0 / (4L << (2 * rung));

    /// <summary>The first rung beyond which some draws expect no more than a number of samples.</summary>
    public static int FirstRungExpecting(double samples, double draws)
    {
        int rung = 0;
        while (rung < Rungs && Tail(rung) * draws > samples)
        {
            rung++;
        }

        return rung;
    }

    /// <summary>Whether the law is a short list of values, any of which may stand for a case of its own.</summary>
    public static bool IsListOfCases(Distribution law) =>
        law is BernoulliDistribution or TableLaw { Count: <= MostAtoms };

    /// <summary>Writes the levels in rising order, and returns them.</summary>
    public static Span<double> Of(Distribution law, bool paired, Span<double> levels)
    {
        int count = 0;
        if (!IsListOfCases(law))
        {
            for (int rung = 0; rung < Rungs; rung++)
            {
                (levels[rung], levels[(2 * Rungs) - 1 - rung]) = (Tail(Rungs - 1 - rung), 1 - Tail(Rungs - 1 - rung));
            }

            return levels[..(2 * Rungs)];
        }

        // A level must stay off 0 and 1, which are no points of the unit cube.
        const double Least = 1.0 / (1L << 53);
        for (double atom = law.Minimum; atom <= law.Maximum; atom = Support.AtomAfter(law, atom))
        {
            double middle = Math.Clamp(law.Cdf(atom) - (law.Density(atom) / 2), Least, 1 - Least);
            levels[count++] = middle;
            if (paired)
            {
                levels[count++] = 1 - middle;
            }
        }

        levels[..count].Sort();
        return levels[..count];
    }
}

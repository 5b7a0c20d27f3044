namespace McDsl.Distributions;

/// <summary>
/// A piece of a support without gaps: an interval, or for a discrete law one atom or a run of whole numbers.
/// </summary>
internal readonly record struct Stretch(double Start, double End)
{
    public static Stretch None => new(double.NaN, double.NaN);
}

/// <summary>Questions about a law's support, answered by walking its stretches without allocating.</summary>
internal static class Support
{
    /// <summary>A scaled run of whole numbers is checked value by value, if it is no longer than this.</summary>
    private const int LongestCheckedRun = 1 << 16;

    /// <summary>The least atom above x, or NaN.</summary>
    public static double AtomAfter(Distribution law, double x) => StepTo(law, Math.BitIncrement(x)).Start;

    /// <summary>The stretch that follows one of the law's own.</summary>
    public static Stretch After(Distribution law, Stretch stretch) => double.IsPositiveInfinity(stretch.End)
        ? Stretch.None
        : StepTo(law, law.HasAtoms ? Math.BitIncrement(stretch.End) : stretch.End);

    /// <summary>The number of a discrete law's atoms from first to last.</summary>
    public static double CountAtoms(Distribution law, double first, double last)
    {
        double count = 0;
        for (Stretch stretch = law.StretchFrom(first); stretch.Start <= last; stretch = After(law, stretch))
        {
            count += Math.Floor(Math.Min(stretch.End, last) - stretch.Start) + 1;
        }

        return count;
    }

    /// <summary>The least and greatest points of the support from min to max, or <see cref="Stretch.None"/>.</summary>
    public static Stretch Hull(Distribution law, double min, double max)
    {
        Stretch hull = Stretch.None;
        for (Stretch stretch = law.StretchFrom(min);
            stretch.Start < max || (stretch.Start == max && law.HasAtoms && double.IsFinite(max));
            stretch = After(law, stretch))
        {
            double end = stretch.End <= max ? stretch.End : law.IsDiscrete ? Math.Floor(max) : max;
            hull = new(double.IsNaN(hull.Start) ? stretch.Start : hull.Start, end);
        }

        return hull;
    }

    /// <summary>
    /// Whether the law of offset + scale X can take every value that <paramref name="target"/> can. Gaps count, and a
    /// discrete law and a continuous one never cover each other.
    /// </summary>
    public static bool Covers(Distribution law, Distribution target, double offset, double scale)
    {
        // A mass and a density have no ratio.
        if (law.IsDiscrete != target.IsDiscrete || law.HasAtoms != target.HasAtoms)
        {
            return false;
        }

        for (Stretch stretch = target.StretchFrom(target.Minimum);
            !double.IsNaN(stretch.Start);
            stretch = After(target, stretch))
        {
            bool covered = law.IsDiscrete
                ? HasAtoms(law, stretch, offset, scale)
                : HasInterval(law, stretch, offset, scale);
            if (!covered)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>One step of a walk, which may have millions.</summary>
    private static Stretch StepTo(Distribution law, double x)
    {
        AmbientCancellation.ThrowIfRequested();
        return law.StretchFrom(x);
    }

    private static bool HasInterval(Distribution law, Stretch stretch, double offset, double scale)
    {
        double a = (stretch.Start - offset) / scale, b = (stretch.End - offset) / scale;
        (a, b) = (Math.Min(a, b), Math.Max(a, b));

        // Scaling about an end of the support must keep that end, whichever way the arithmetic rounds.
        double slack = offset == 0 && scale == 1 ? 0 : 1e-15, shift = Math.Abs(offset / scale);
        a += double.IsFinite(a) ? slack * (Math.Abs(a) + shift) : 0;
        b -= double.IsFinite(b) ? slack * (Math.Abs(b) + shift) : 0;
        return Spans(law, a, b, step: 0);
    }

    private static bool HasAtoms(Distribution law, Stretch run, double offset, double scale)
    {
        if (Math.Abs(scale) == 1 && double.IsInteger(offset) && run.Start < run.End)
        {
            double a = (run.Start - offset) / scale, b = (run.End - offset) / scale;
            return Spans(law, Math.Min(a, b), Math.Max(a, b), step: 1);
        }

        for (int i = 0; i <= run.End - run.Start; i++)
        {
            double x = (run.Start + i - offset) / scale;
            if (i == LongestCheckedRun || law.StretchFrom(x).Start != x)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether stretches, each starting one step after the last, reach from a to b.</summary>
    private static bool Spans(Distribution law, double a, double b, double step)
    {
        for (Stretch stretch = law.StretchFrom(a); stretch.Start <= a; stretch = law.StretchFrom(a))
        {
            if (stretch.End >= b)
            {
                return true;
            }

            a = Math.Max(stretch.End + step, law.HasAtoms ? Math.BitIncrement(a) : a);
        }

        return false;
    }
}

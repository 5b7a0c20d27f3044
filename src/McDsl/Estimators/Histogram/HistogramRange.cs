using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Estimators;

/// <summary>Chooses the edges of a histogram's bins, from the ends that the user gave and the first samples.</summary>
internal readonly record struct HistogramRange(int Bins, double? Min, double? Max)
{
    // The range reaches past the middle 98 % of the samples by no more than their own width.
    private const double Tail = 0.01;

    public double[] Edges(RankCurve curve, bool byWeight)
    {
        (double low, double high) = Fences(curve, byWeight);
        (low, high) = (Math.Max(low, Beyond(curve, upper: false)), Math.Min(high, Beyond(curve, upper: true)));
        (low, high) = (Math.Max(low, double.MinValue / 2), Math.Min(high, double.MaxValue / 2));
        if (Min is null && Max is null && IsWhole(curve) && Math.Max(-low, high) < 1e15)
        {
            // Bins that are a whole number wide, between the values, show no false pattern.
            (low, high) = (Math.Ceiling(Math.Max(low, curve.Least)), Math.Floor(Math.Min(high, curve.Greatest)));
            double width = Math.Ceiling((high - low + 1) / Bins), spare = (width * Bins) - (high - low + 1);
            low -= 0.5 + Math.Min(Math.Floor(spare / 2), low >= 0 ? low : spare);
            return Divide(low, low + (width * Bins));
        }

        // Bins must be wide enough for their edges to differ.
        (low, high) = (Min ?? low, Max ?? high);
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low > Bins * 1e-15 * size || (Min is not null && Max is not null))
        {
            return Divide(low, high);
        }

        double span = high > low ? Bins * 2e-15 * size : Math.Max(1, 1e-3 * size);
        low = Min ?? (Max is null ? low - (span * ((Bins / 2) + 0.5) / Bins) : high - span);
        return Divide(low, Max ?? low + span);
    }

    /// <exception cref="ArgumentException">The edges would not all differ.</exception>
    public void Validate()
    {
        if (Min is { } min && Max is { } max && Divide(min, max).Distinct().Count() <= Bins)
        {
            throw new ArgumentException(
                Invariant($"Histogram: Min ({min}) and Max ({max}) are too close to have {Bins} bins between them."));
        }
    }

    private static bool IsWhole(RankCurve curve)
    {
        foreach (Clump clump in curve.Clumps)
        {
            if (!double.IsInteger(clump.Least))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Limits that keep a heavy tail from squeezing the rest into one bin.</summary>
    private static (double Low, double High) Fences(RankCurve curve, bool byWeight)
    {
        double total = byWeight ? curve.Whole : curve.Count, sum = 0, low = curve.Least, high = curve.Least;
        foreach (Clump clump in curve.Clumps)
        {
            low = sum <= Tail * total ? clump.Least : low;
            high = sum < (1 - Tail) * total ? clump.Least : high;
            sum += byWeight ? clump.Weight : clump.Count;
        }

        return high > low ? (low - (high - low), high + (high - low)) : (double.MinValue, double.MaxValue);
    }

    /// <summary>
    /// The roundest number a little past the extreme sample. How far is measured by the samples next to it, so a
    /// bounded output gets its bounds and an unbounded one room for later samples.
    /// </summary>
    private static double Beyond(RankCurve curve, bool upper)
    {
        double sign = upper ? 1 : -1, end = sign * (upper ? curve.Greatest : curve.Least);
        double Gap(double ranks) => end - (sign * curve.ValueAt(upper ? curve.Count - 1 - ranks : ranks));
        double wide = Gap(Math.Min(64, curve.Count / 32));
        bool trailsOff = wide > 0.05 * (curve.Greatest - curve.Least);
        double gap = trailsOff ? wide / 2 : Gap(Math.Min(8, curve.Count / 16));
        double nearest = end + (trailsOff ? gap : 0), furthest = end + (2 * gap);
        if (!(gap > 0) || !double.IsFinite(furthest) || (end <= 0 && furthest >= 0))
        {
            return gap > 0 && end <= 0 ? 0 : sign * end;
        }

        for (int decade = (int)Math.Ceiling(Repeatable.Log10(gap)) + 2; decade > -300; decade--)
        {
            // Dividing by a power of ten gives the double nearest to a short decimal, which multiplying does not.
            double step = ScalarMath.Pow(10, Math.Abs(decade));
            double round = decade < 0 ? Math.Ceiling(nearest * step) / step : Math.Ceiling(nearest / step) * step;
            if (round <= furthest)
            {
                return sign * Math.Max(round, end);
            }
        }

        return sign * end;
    }

    private double[] Divide(double low, double high)
    {
        var edges = new double[Bins + 1];
        for (int i = 0; i < Bins; i++)
        {
            edges[i] = low + ((high - low) / Bins * i);

            // Tenths of a unit range should be 0.3 and not 0.30000000000000004, or a value of 0.3 would fall a bin
            // short.
            double exact = ((low * (Bins - i)) + (high * i)) / Bins;
            edges[i] = i > 0 && double.IsInteger(low) && double.IsInteger(high) && Math.Abs(exact) < 1e11
                ? exact
                : edges[i];
        }

        edges[Bins] = high;
        return edges;
    }
}

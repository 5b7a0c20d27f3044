using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>The distribution function of a tally, as points between which it is linear.</summary>
internal static class CdfCurve
{
    /// <summary>For half a cell. They leave a 25th of one chord's error, which is as far as a parabola holds.</summary>
    public const int MostChords = 5;

    // With fewer samples, a cell's mean says nothing of the density's slope.
    private const int FewestForSlope = 64;

    public static List<CdfPoint> Of(Tally tally, int mostChords)
    {
        if (tally.IsEmpty)
        {
            return [new(0, tally.Blank.Unknown().Clamp(0, 1))];
        }

        Estimate[] steps = Steps(tally);
        List<CdfPoint> points = [];
        for (int i = 0; i < tally.Filled.Length; i++)
        {
            foreach (CdfPoint point in Across(tally, tally.Filled[i], steps[i], steps[i + 1], mostChords))
            {
                if (points.Count == 0 || point.X > points[^1].X)
                {
                    points.Add(point);
                }
            }
        }

        return points;
    }

    /// <summary>
    /// The larger of the probabilities on the two sides of the cells' middle, where the error is greatest.
    /// </summary>
    public static Estimate Middle(Tally tally)
    {
        var sum = new TallySum(tally);
        foreach (int cell in tally.Filled.TakeWhile(_ => sum.Total < tally.Totals.Weight / 2))
        {
            sum.Add(cell);
        }

        return sum.Probability();
    }

    /// <summary>
    /// The probability below each filled cell, and above the last. Each is summed from the side whose weights vary
    /// less, which under biasing is the tail that was sampled well.
    /// </summary>
    private static Estimate[] Steps(Tally tally)
    {
        int[] cells = tally.Filled;
        var steps = new Estimate[cells.Length + 1];
        TallySum below = new(tally), above = new(tally);
        int split = 0;
        for (; split <= cells.Length && (tally.Plan.MissesSupport || below.Squares <= tally.Totals.WeightSquares / 2);
            split++)
        {
            steps[split] = below.Probability();
            if (split < cells.Length)
            {
                below.Add(cells[split]);
            }
        }

        for (int i = cells.Length; i >= split; i--)
        {
            steps[i] = above.Probability().Affine(1, -1);
            above.Add(cells[i - 1]);
        }

        // Where the two sides meet they may disagree by their errors.
        for (int i = split - 1; i >= 0 && i < cells.Length && steps[i].Value > steps[i + 1].Value; i--)
        {
            steps[i] =
                steps[i] with { Value = steps[i + 1].Value, Lower = Math.Min(steps[i].Lower, steps[i + 1].Value) };
        }

        return steps;
    }

    private static CdfPoint[] Across(Tally tally, int cell, Estimate before, Estimate after, int mostChords)
    {
        (double least, double greatest) = (tally.Least(cell), tally.Greatest(cell));
        CdfPoint start = new(Math.BitDecrement(least), before), end = new(greatest, after);
        if (least == greatest)
        {
            return [start, end];
        }

        if (!tally.IsEven(cell))
        {
            // The value is exact if the cell holds two atoms, and the interval holds whatever it does.
            Estimate inside = CdfPoint.Blend(before, after, 1 - tally.Balance(cell));
            inside = inside with { Lower = before.Lower, Upper = after.Upper };
            return [start, new(least, inside), new(Math.BitDecrement(greatest), inside), end];
        }

        start = tally.IsWhole ? start with { X = least - 1 } : start;
        if (tally[CellField.Count, cell] < FewestForSlope)
        {
            return [start, end];
        }

        // A density that is linear across the cell has this mean. Two chords miss its curve by a quarter of the bend.
        double bend = Math.Clamp(1.5 * (0.5 - tally.Balance(cell)), -0.25, 0.25);
        double noise = Math.Sqrt(tally[CellField.Squares, cell]) / tally[CellField.Weight, cell];
        double allowance = Math.Max(0, Math.Abs(bend) - noise) / 3 * (after.Value - before.Value);

        // A design may know the edges far better than that. More chords then bring the miss within a quarter of the
        // error.
        double error = (before.StandardError + after.StandardError) / 2;
        double miss = Math.Abs(bend) * (after.Value - before.Value) / 4;
        int chords = 2 * (miss > error / 4 && !tally.Plan.Structure.IsIndependent
            ? (int)Math.Min(Math.Ceiling(Math.Sqrt(4 * miss / error)), mostChords)
            : 1);
        double extra = tally.Plan.Structure.Cells > 0 || chords > 2 ? VarianceWithin(tally, cell) : 0;
        CdfPoint At(double place)
        {
            double arch = 4 * place * (1 - place);
            Estimate blend = CdfPoint.Blend(before, after, place + (arch * bend));
            return new(start.X + ((greatest - start.X) * place), AddVariance(blend, arch * extra));
        }

        CdfPoint Widen(CdfPoint point) => point with { Probability = point.Probability.Widen(allowance).Clamp(0, 1) };
        IEnumerable<CdfPoint> inner = Enumerable.Range(1, chords - 1).Select(k => At((double)k / chords));
        return [.. inner.Prepend(start).Append(end).Select(Widen)];
    }

    /// <summary>
    /// How much more the variance is at a cell's middle than at its edges. Averaging the edges takes off a quarter of
    /// the variance of the cell's weight, and the bend adds 3 / 16 of that of independent samples: these nearly cancel.
    /// But strata steady only the weight, and replicates that are even within a cell steady the bend too.
    /// </summary>
    private static double VarianceWithin(Tally tally, int cell)
    {
        var sum = new TallySum(tally);
        sum.Add(cell);
        double error = sum.Mean().StandardError, ofWeight = error * error;
        return tally.Plan.Structure.Cells > 0
            ? Math.Max(0, (3 * sum.Squares / tally.Whole / tally.Whole / 16) - (ofWeight / 4))
            : -3 * ofWeight / 16;
    }

    private static Estimate AddVariance(Estimate estimate, double variance)
    {
        // The mean of two independent errors has half of their variance, and no less is believed.
        double factor = Math.Sqrt(Math.Max(0.5, 1 + (variance / estimate.StandardError / estimate.StandardError)));
        return variance != 0 && double.IsFinite(factor)
            ? estimate.Affine(estimate.Value * (1 - factor), factor) with { Value = estimate.Value }
            : estimate;
    }
}

using McDsl.Statistics;

namespace McDsl.Estimators;

/// <summary>The distribution function of a tally, as points between which it is linear.</summary>
internal static class CdfCurve
{
    // With fewer samples, a cell's mean says nothing of the density's slope.
    private const int FewestForSlope = 64;

    public static List<CdfPoint> Of(Tally tally)
    {
        if (tally.IsEmpty)
        {
            return [new(0, tally.Blank.Unknown().Clamp(0, 1))];
        }

        Estimate[] steps = Steps(tally);
        List<CdfPoint> points = [];
        for (int i = 0; i < tally.Filled.Length; i++)
        {
            foreach (CdfPoint point in Across(tally, tally.Filled[i], steps[i], steps[i + 1]))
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

    private static CdfPoint[] Across(Tally tally, int cell, Estimate before, Estimate after)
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
        CdfPoint middle = new(start.X + ((greatest - start.X) / 2), CdfPoint.Blend(before, after, 0.5 + bend));
        CdfPoint Widen(CdfPoint point) => point with { Probability = point.Probability.Widen(allowance).Clamp(0, 1) };
        return [Widen(start), Widen(middle), Widen(end)];
    }
}

namespace McDsl.Plotting.Charts;

/// <summary>Chooses which samples to draw.</summary>
internal static class Thinning
{
    private const int GridSide = 48;

    /// <summary>
    /// A random choice, the same each time, by selection sampling (Knuth, TAOCP 3.4.2, Algorithm S). Every nth sample
    /// would not do: antithetic pairs, strata and Sobol points all follow a pattern.
    /// </summary>
    public static int[] Choose(int[] rows, int count)
    {
        if (rows.Length <= count)
        {
            return rows;
        }

        (var random, var chosen) = (new Random(0), new int[count]);
        for (int i = 0, taken = 0; taken < count; i++)
        {
            if (random.Next(rows.Length - i) < count - taken)
            {
                chosen[taken++] = rows[i];
            }
        }

        return chosen;
    }

    /// <summary>
    /// Adds a sample wherever the choice left a patch of the plane bare, so that no small cluster is lost.
    /// </summary>
    public static int[] Cover(int[] chosen, int[] rows, ReadOnlyMemory<double> xs, ReadOnlyMemory<double> ys)
    {
        if (chosen.Length == rows.Length)
        {
            return chosen;
        }

        (Func<int, int> column, Func<int, int> line) = (Cells(rows, xs), Cells(rows, ys));
        int Cell(int row) => (GridSide * column(row)) + line(row);
        HashSet<int> covered = [.. chosen.Select(Cell)];
        return [.. chosen, .. rows.Where(row => covered.Add(Cell(row)))];
    }

    /// <summary>Parts the heaviest samples, which together carry a share of the weight, from the rest.</summary>
    public static (int[] Heavy, int[] Light) ByWeight(int[] rows, ReadOnlyMemory<double> weights, double share)
    {
        double[] sorted = [.. rows.Select(row => weights.Span[row])];
        Array.Sort(sorted);
        double left = share * sorted.Sum(), least = 0;
        for (int i = sorted.Length - 1; i >= 0 && left > 0; i--)
        {
            left -= least = sorted[i];
        }

        return ([.. rows.Where(row => weights.Span[row] >= least)], [.. rows.Where(row => weights.Span[row] < least)]);
    }

    private static Func<int, int> Cells(int[] rows, ReadOnlyMemory<double> values)
    {
        (double low, double high) = (rows.Min(row => values.Span[row]), rows.Max(row => values.Span[row]));
        return row => Math.Clamp((int)(GridSide * ((values.Span[row] - low) / (high - low))), 0, GridSide - 1);
    }
}

namespace McDsl.RareEvents;

/// <summary>
/// Finds the coordinates that a margin depends on at a point, by group testing: a group is idle if the margin stays as
/// it is when the group is set to 0. A region of a few coordinates then costs far less than a whole gradient does.
/// </summary>
internal static class Support
{
    private const int FirstGroups = 8;
    private const int Branches = 4;

    // A smaller group is cheaper to differentiate than to split.
    private const int FewestToSplit = 9;

    // As a share of the margin's fall from the origin. A group that matters cancels so nearly once in some thousands.
    private const double Unchanged = 1e-4;

    /// <summary>Returns the point with its idle coordinates at 0, and the others' numbers.</summary>
    public static (Point Point, int[] Columns) At(ModeMargin margin, Point point)
    {
        double tolerance = Unchanged * Math.Abs(margin.AtCentre - point.Margin), before = point.Margin;
        bool IsSame(double value) => Math.Abs(value - before) <= tolerance;
        List<int[]> groups = [[.. Enumerable.Range(0, point.Z.Length)]];
        for (int branches = FirstGroups; groups.Exists(group => group.Length >= FewestToSplit); branches = Branches)
        {
            List<int[]> subgroups =
                [.. groups.SelectMany(group => group.Chunk((group.Length + branches - 1) / branches))];
            if (margin.At(subgroups.Count, i => Without(point, subgroups[i])) is not { } values)
            {
                break;
            }

            groups = [.. subgroups.Where((_, i) => !IsSame(values[i]))];
            List<int[]> idle = [.. subgroups.Where((_, i) => IsSame(values[i]))];
            if (idle.Count == 0)
            {
                break;
            }

            if (margin.At(Without(point, idle.SelectMany(subgroup => subgroup))) is { } bare && IsSame(bare.Margin))
            {
                point = bare;
                continue;
            }

            // On a plateau, each group may be idle only while the others stay.
            foreach (int[] subgroup in idle)
            {
                if (margin.At(Without(point, subgroup)) is { } fewer && IsSame(fewer.Margin))
                {
                    point = fewer;
                }
                else
                {
                    groups.Add(subgroup);
                }
            }
        }

        return (point, [.. groups.SelectMany(group => group).Order()]);
    }

    private static double[] Without(Point point, IEnumerable<int> columns)
    {
        double[] z = [.. point.Z];
        foreach (int column in columns)
        {
            z[column] = 0;
        }

        return z;
    }
}

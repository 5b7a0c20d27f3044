namespace McDsl.RareEvents;

/// <summary>
/// Looks in all directions, somewhat beyond the event's distance, for regions that no margin led to. It needs only the
/// margin's sign, so a decoy or a plateau does not mislead it.
/// </summary>
internal static class DirectionalSearch
{
    // The draws lie from this far within the event's distance to this far beyond it. Further draws hit narrower
    // regions, but a model is more often undefined there. Tuned.
    private const double Within = 0.5;
    private const double Beyond = 2.5;
    private const double LeastReach = 0.5;
    private const int Steps = 24;

    // Shares of the plan: for the draws, for the random search from their hits, and for gradients. More finds smaller
    // regions, and costs final samples. Tuned.
    private const double DrawShare = 0.03;
    private const double RandomSearchShare = 0.02;
    private const double GradientShare = 0.05;

    // Hits within 26° of each other are taken for one region's.
    private const double SameCosine = 0.9;

    /// <summary>Returns the likeliest points that it can find of regions that are not yet known.</summary>
    public static List<Point> Run(Prober prober, double distance, Func<Point, bool> isKnown)
    {
        int count = prober.Allow(DrawShare, 30, prober.Dimensions <= 2 ? 600 : int.MaxValue);
        List<Point> points = [.. Enumerable.Range(0, count).Select(i => Draw(prober, distance, i % 2 == 1))];
        Readings readings = prober.Margins(points);
        List<Point> hits = [];
        for (int i = 0; i < count; i++)
        {
            if (readings.FirstFailing(i) is >= 0 and var mode && !isKnown(points[i]))
            {
                (points[i].Mode, points[i].Margin) = (mode, readings.Margin(i, mode));
                hits.Add(points[i]);
            }
        }

        List<Point> starts = Diverse(hits, Math.Max(1, prober.Allow(RandomSearchShare) / Steps));
        DesignPointSearch.RandomSearch(prober, starts, Steps);
        List<Point> found = [];
        int end = prober.Spent + prober.Allow(GradientShare), fruitless = 0;
        foreach (Point start in starts.Where(
            start => !isKnown(start) && !found.Exists(other => IsBeyond(start, other))))
        {
            int spent = prober.Spent, allowed = fruitless > prober.Plan / 50 ? 0 : end - spent;
            found.Add(DesignPointSearch.HasoferLind(prober, start, Math.Min(allowed, 3 * (prober.Dimensions + 5))));
            bool isNew = !isKnown(found[^1]) && found[^1].Square < (distance + Beyond) * (distance + Beyond);
            fruitless += isNew ? 0 : prober.Spent - spent;
        }

        return found;
    }

    private static bool IsBeyond(Point point, Point other) => Vectors.Dot(point.Z, other.Z) > other.Square - 2;

    /// <summary>The nearest hits that lie in different directions, taking each mode's in turn.</summary>
    private static List<Point> Diverse(List<Point> hits, int most)
    {
        List<Point> chosen = [];
        IEnumerable<Point> ranked = hits.OrderBy(hit => hit.Square).GroupBy(hit => hit.Mode)
            .SelectMany(mode => mode.Select((hit, rank) => (hit, rank))).OrderBy(entry => entry.rank)
            .Select(entry => entry.hit);
        foreach (Point hit in ranked.TakeWhile(_ => chosen.Count < most))
        {
            if (!chosen.Exists(
                other => Vectors.Dot(hit.Z, other.Z) > SameCosine * Math.Sqrt(hit.Square * other.Square)))
            {
                chosen.Add(hit);
            }
        }

        return chosen;
    }

    /// <summary>
    /// A point that is far out in a few coordinates, or in all by enough to cross any plane now and then.
    /// </summary>
    private static Point Draw(Prober prober, double distance, bool isSparse)
    {
        (SearchRandom random, int dimensions) = (prober.Random, prober.Dimensions);
        double reach = Math.Max(LeastReach, distance - Within + (random.Uniform() * (Beyond + Within)));
        double[] z = random.Normals(dimensions);
        if (isSparse && dimensions > 3)
        {
            for (int left = 1 + random.Below(2 + (dimensions / 50)); left > 0; left--)
            {
                z[random.Below(dimensions)] = random.Uniform() < 0.5 ? reach : -reach;
            }

            return new(z);
        }

        double scale = reach * Math.Max(1, Math.Sqrt(dimensions) / 2) / Vectors.Length(z);
        return new([.. z.Select(score => Math.Clamp(scale * score, -distance - Beyond, distance + Beyond))]);
    }
}

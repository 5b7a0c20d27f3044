using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Looks in all directions, somewhat beyond the event's distance, for regions that no margin led to. It needs only the
/// margin's sign, so a decoy or a plateau does not mislead it.
/// </summary>
internal static class Sweep
{
    private const double Beyond = 2.5;
    private const int Steps = 24;

    /// <summary>Returns the likeliest points that it can find of regions that are not yet known.</summary>
    public static List<Point> Run(Prober prober, double distance, Func<Point, bool> isKnown)
    {
        int count = prober.Allow(0.03, 30, prober.Dimensions <= 2 ? 600 : int.MaxValue);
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

        List<Point> starts = Diverse(hits, Math.Max(1, prober.Allow(0.02) / Steps));
        Descent.Wander(prober, starts, Steps);
        List<Point> found = [];
        int end = prober.Spent + prober.Allow(0.05), fruitless = 0;
        foreach (Point start in starts.Where(
            start => !isKnown(start) && !found.Exists(other => IsBeyond(start, other))))
        {
            int spent = prober.Spent, allowed = fruitless > prober.Plan / 50 ? 0 : end - spent;
            found.Add(Descent.Polish(prober, start, Math.Min(allowed, 3 * (prober.Dimensions + 5))));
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
            if (!chosen.Exists(other => Vectors.Dot(hit.Z, other.Z) > 0.9 * Math.Sqrt(hit.Square * other.Square)))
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
        (Dice dice, int dimensions) = (prober.Dice, prober.Dimensions);
        double reach = Math.Max(0.5, distance - 0.5 + (dice.Uniform() * (Beyond + 0.5)));
        double[] z = dice.Normals(dimensions);
        if (isSparse && dimensions > 3)
        {
            for (int left = 1 + dice.Below(2 + (dimensions / 50)); left > 0; left--)
            {
                z[dice.Below(dimensions)] = dice.Uniform() < 0.5 ? reach : -reach;
            }

            return new(z);
        }

        double scale = reach * Math.Max(1, Math.Sqrt(dimensions) / 2) / Vectors.Length(z);
        return new([.. z.Select(score => Math.Clamp(scale * score, -distance - Beyond, distance + Beyond))]);
    }
}

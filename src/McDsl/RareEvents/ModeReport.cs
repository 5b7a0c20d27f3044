using McDsl.Model;
using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>Works out each failure mode's share of the event, and its design point.</summary>
internal static class ModeReport
{
    private const int MostDesignPoints = 8;
    private const int Steps = 18;

    // Shares of the plan: for the modes' shares, or a lone mode's start; and for their design points. More makes the
    // report more exact, and costs final samples. Tuned.
    private const double TallyShare = 0.01;
    private const double LoneTallyShare = 0.002;
    private const double DesignPointShare = 0.02;

    public static List<FoundMode> Find(Prober prober, List<Point> hits, Mixture mixture)
    {
        int count = Math.Min(hits.Count, prober.Allow(prober.Modes == 1 ? LoneTallyShare : TallyShare, 8, 1000));
        if (count == 0)
        {
            return [];
        }

        // A component's mean has none of a draw's noise, and so is the better start in many dimensions.
        List<Point> points = Resample(hits, count);
        IEnumerable<GaussianComponent> components = mixture.Components.OfType<GaussianComponent>()
            .Take(Math.Min(count, prober.Left - count));
        points.AddRange(components.Select(component => new Point(component.Mean)));
        List<ModeTally> tallies = [.. Count(points, prober.Margins(points)).Where(tally => tally.Share > 0)
            .OrderByDescending(tally => tally.Share)];

        List<Point> best = [.. tallies.Take(MostDesignPoints).Select(tally => tally.Best)];
        int each = prober.Allow(DesignPointShare) / Math.Max(1, best.Count);
        DesignPointSearch.RandomSearch(prober, best, Math.Min(Steps, each / 2));
        for (int i = 0; i < best.Count; i++)
        {
            tallies[i].Best = DesignPointSearch.HasoferLind(prober, best[i], each - Math.Min(Steps, each / 2));
        }

        double total = tallies.Sum(tally => tally.Share);
        return tallies.ConvertAll(
            tally => new FoundMode(tally.Name, tally.Best.Mode, tally.Share / total, tally.Best.Z));
    }

    /// <summary>Puts the modes in the model's own words and units.</summary>
    public static FailureModes Describe(IReadOnlyList<FoundMode> modes, InputSet inputs, string[] names, string output)
    {
        string NameOf(FoundMode mode)
        {
            string name = mode.Name >= 0 && mode.Name < names.Length ? names[mode.Name] : output;
            bool isShared = modes.Count(other => other.Name == mode.Name) > 1;
            return isShared ? FormattableString.Invariant($"{name} (#{mode.Number + 1})") : name;
        }

        return modes.Count == 0 ? FailureModes.None : new(modes.Select(mode => new FailureMode
        {
            Name = NameOf(mode),
            Share = mode.Share,
            Inputs = ProbeDesign.ValuesAt(new(mode.Scores), inputs),
        }));
    }

    /// <summary>Picks points evenly by the roots of their weights, so that minor modes get some too.</summary>
    private static List<Point> Resample(List<Point> hits, int count)
    {
        // Neighbours in this order tend to share a mode, which steadies the shares.
        Point[] ordered = [.. hits];
        Array.Sort(Array.ConvertAll(ordered, hit => Sector(hit.Z)), ordered);
        double step = ordered.Sum(hit => Math.Sqrt(hit.Weight)) / count, due = step / 2;
        List<Point> points = [];
        foreach (Point hit in ordered)
        {
            double root = Math.Sqrt(hit.Weight), times = 0;
            for (due -= root; due < 0; due += step)
            {
                times++;
            }

            if (times > 0 && points.Count < count)
            {
                points.Add(new(hit.Z) { Weight = times * root });
            }
        }

        return points;
    }

    /// <summary>Tells which coordinate is largest and its sign, and within that follows the next coordinate.</summary>
    private static double Sector(double[] z)
    {
        int top = 0;
        for (int i = 1; i < z.Length; i++)
        {
            top = Math.Abs(z[i]) > Math.Abs(z[top]) ? i : top;
        }

        return (200 * top) + Math.CopySign(50, z[top]) + z[(top + 1) % z.Length];
    }

    /// <summary>
    /// A point in several modes is shared equally. Modes that were merged in turn are told apart only by name.
    /// </summary>
    private static OrderedDictionary<(int, int), ModeTally>.ValueCollection Count(List<Point> points, Readings readings)
    {
        OrderedDictionary<(int Name, int Mode), ModeTally> tallies = [];
        List<int> failing = [];
        for (int i = 0; i < points.Count; i++)
        {
            failing.Clear();
            for (int mode = 0; mode < readings.Modes; mode++)
            {
                if (readings.Margin(i, mode) < 0)
                {
                    failing.Add(mode);
                }
            }

            foreach (int mode in failing)
            {
                var point = new Point(points[i].Z) { Mode = mode, Margin = readings.Margin(i, mode) };
                (int Name, int) key = (readings.Name(i, mode), readings.Modes == Margins.MostModes ? 0 : mode);
                ModeTally tally = tallies.GetValueOrDefault(key) ?? (tallies[key] = new(key.Name) { Best = point });
                tally.Share += points[i].Weight / failing.Count;
                tally.Best = point.Square < tally.Best.Square ? point : tally.Best;
            }
        }

        return tallies.Values;
    }

    private sealed class ModeTally(int name)
    {
        public int Name => name;

        public double Share { get; set; }

        public required Point Best { get; set; }
    }
}

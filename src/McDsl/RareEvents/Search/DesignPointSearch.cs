namespace McDsl.RareEvents;

/// <summary>
/// Moves points of the event toward the origin, each within its own mode, to that mode's design point.
/// </summary>
internal static class DesignPointSearch
{
    private const int MostPlanes = 5;

    // The random search's steps, as shares of a point's distance. They grow after a success and shrink after a failure,
    // which holds them steady when about half succeed.
    private const double FirstShrink = 0.1;
    private const double FirstTurn = 0.2;
    private const double LongestStep = 0.5;
    private const double AfterSuccess = 1.5;
    private const double AfterFailure = 0.6;

    // The iteration has converged when it moves a hundredth of a standard deviation, squared.
    private const double ConvergedSquare = 1e-4;

    /// <summary>A plane's nearest point is on the boundary at best, so these multiples of it are tried.</summary>
    private static ReadOnlySpan<double> Overshoots => [1 + 1e-6, 1.001, 1.01, 1.05];

    /// <summary>A random search, which needs no smoothness. It takes an evaluation for each point and step.</summary>
    public static void RandomSearch(Prober prober, List<Point> points, int steps)
    {
        double[] shrinks = [.. points.Select(_ => FirstShrink)], turns = [.. points.Select(_ => FirstTurn)];
        for (int step = 0; step < steps && points.Count > 0 && points.Count <= prober.Left; step++)
        {
            int kind = prober.Dimensions == 1 ? 0 : step % 3;
            List<Point> trials = [.. points.Select((point, i) => new Point(kind switch
            {
                0 => Thinned(point, prober.Random, shrinks[i]),
                1 => Turned(point, prober.Random, turns[i]),
                _ => Vectors.Scaled(point.Z, 1 - shrinks[i]),
            }))];
            Readings readings = prober.Margins(trials);
            for (int i = 0; i < points.Count; i++)
            {
                (trials[i].Mode, trials[i].Margin) = (points[i].Mode, readings.Margin(i, points[i].Mode));
                bool isBetter = kind == 1 ? trials[i].Margin <= points[i].Margin : trials[i].Margin < 0;
                points[i] = isBetter ? trials[i] : points[i];
                ref double size = ref (kind == 1 ? turns : shrinks)[i];
                size = kind == 0 && prober.Dimensions > 1 ? size
                    : Math.Min(LongestStep, size * (isBetter ? AfterSuccess : AfterFailure));
            }
        }
    }

    /// <summary>
    /// The iteration of Hasofer and Lind (1974), within some evaluations: on to the tangent plane's nearest point. It
    /// returns the best point that proved to be in the event.
    /// </summary>
    public static Point HasoferLind(Prober prober, Point best, int evaluations)
    {
        int cost = prober.Dimensions + 1 + Overshoots.Length;
        Point from = best;
        for (int left = Math.Min(MostPlanes, evaluations / cost); left > 0 && cost <= prober.Left; left--)
        {
            if (Planes.At(prober, from)[best.Mode] is not { Distance: < Plane.Furthest } plane)
            {
                break;
            }

            List<Point> feet = [];
            foreach (double overshoot in Overshoots)
            {
                feet.Add(
                    new(Vectors.Scaled(plane.Normal, Math.Max(0, plane.Distance) * overshoot)) { Mode = best.Mode });
            }

            Readings readings = prober.Margins(feet);
            for (int i = 0; i < feet.Count; i++)
            {
                feet[i].Margin = readings.Margin(i, best.Mode);
                best = feet[i].Margin < 0 && feet[i].Square < best.Square ? feet[i] : best;
            }

            left = Vectors.SquaredDistance(from.Z, feet[0].Z) < ConvergedSquare ? 0 : left;

            // Whole steps would swing about a curved boundary.
            double[] next = Vectors.Scaled(feet[0].Z, best == feet[0] ? 1 : 0.5);
            Vectors.AddTo(next, best == feet[0] ? 0 : 0.5, from.Z);
            from = new(next);
        }

        return best;
    }

    /// <summary>Clears the small coordinates, or shrinks some at random.</summary>
    private static double[] Thinned(Point point, SearchRandom random, double shrink)
    {
        double[] z = [.. point.Z];
        double least = z.Max(Math.Abs) * random.Uniform();
        bool clears = z.Length > 2 && random.Uniform() < 0.5;
        int sure = random.Below(z.Length);
        for (int i = 0; i < z.Length; i++)
        {
            z[i] *= clears ? (Math.Abs(z[i]) < least ? 0 : 1)
                : i == sure || random.Uniform() < shrink ? random.Uniform() : 1;
        }

        return z;
    }

    private static double[] Turned(Point point, SearchRandom random, double angle)
    {
        double[] z = random.Normals(point.Z.Length, angle * Math.Sqrt(point.Square / point.Z.Length));
        Vectors.AddTo(z, 1, point.Z);
        return point.Square > 0 ? Vectors.Scaled(z, Math.Sqrt(point.Square / Vectors.Dot(z, z))) : z;
    }
}

using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Follows a margin from a point to the design point of the region that governs it there. It is the iteration of
/// Hasofer and Lind (1974), but keeps its earlier planes where the boundary bends away (Kelley, 1960), and so also
/// finds the corner of a region that needs several things at once.
/// </summary>
/// <param name="margin">Of one mode.</param>
/// <param name="random">The search's.</param>
/// <param name="free">The coordinates that it may move.</param>
internal sealed class Tracer(ModeMargin margin, SearchRandom random, int[] free)
{
    // Each step takes a gradient. Beyond the fewest steps, they may take this many evaluations in all.
    private const int FewestSteps = 4;
    private const int CheapSteps = 8;
    private const int CheapGradients = 200;

    // Newton's step is the plane's times the lateral variance. Beyond 2 it would diverge on a flat boundary.
    private const double LongestStride = 1.7;

    // The curvature is measured in so many random directions, and the slope over this step along the normal.
    private const int LateralPairs = 3;
    public const double AxialStep = 0.25;

    // A boundary that strays less than this from its tangent plane, at a usual distance across, is that plane.
    private const double Flat = 0.02;

    // Tangents to a smooth boundary of curvature k, each at an angle a to the normal, meet about a² / 2k short of it.
    // So these take a boundary for a corner only if its radius of curvature is under a third.
    private const double CornerGap = 1.5 * Boundary.RayTolerance;
    private const double CornerCosine = 0.9;

    // An error e in a density's mean multiplies its weights' variance by exp(e²). This is the e² that will do.
    private const double MostSquaredError = 0.3;

    private readonly Boundary _boundary = new(margin);

    /// <param name="point">With its margin.</param>
    /// <param name="columns">The coordinates that may matter.</param>
    public Region? From(Point point, int[] columns)
    {
        (Point start, Region? best) = (point, null);
        List<Plane> planes = [];
        double stride = 1;
        bool needsMore = false;
        for (int step = 0; step < MostSteps(columns.Length); step++)
        {
            Plane? plane = _boundary.PlaneAt(point, needsMore ? free : columns, checksSmoothness: step == 0);
            if (_boundary.IsRough && start.Margin < 0)
            {
                return FromEdge(start, plane);
            }

            if (plane is null)
            {
                break;
            }

            planes.Add(plane);
            double[] target = Planes.Nearest(planes, out double[] multipliers);
            if (NextFoot(point, plane, stride, stride > 1 ? null : target) is not { } foot)
            {
                // Another condition must hold too. It had slack at the start, where some of its inputs seemed idle.
                needsMore = !_boundary.IsRough && free.Length <= CheapGradients;
                point = margin.At(Between(point.Z, target, 0.5)) ?? point;
                continue;
            }

            if (CornerAt(foot, target, [.. planes.Zip(multipliers).Where(face => face.Second > 0)]) is { } corner)
            {
                return best?.Distance < corner.Distance - CornerGap ? best : corner;
            }

            (Region region, double error) = Measure(foot, [.. _boundary.Active]);
            best = best?.Distance <= region.Distance ? best : region;
            if (error < MostSquaredError)
            {
                return best;
            }

            (point, columns, needsMore) = (foot, region.Columns, false);
            stride = Math.Min(region.Lateral, LongestStride);
            planes.RemoveAll(_ => region.Lateral >= 1);
        }

        return best is not null ? best with { IsSettled = false }
            : start.Margin < 0 && _boundary.Crossing(start.Z) is { } edge
                ? RoughAt(edge, columns) with { IsSettled = false }
            : null;
    }

    /// <summary>The region opposite another, if there is one that is as near. It needs no gradient.</summary>
    public Region? Opposite(Region other)
    {
        // At a distance of 5, a region that is further than this has under 1 % of the probability.
        const double Beyond = 1.2;
        return margin.At(Vectors.Scaled(other.Normal, -Beyond * other.Distance)) is { Margin: < 0 }
            && _boundary.Crossing(Vectors.Scaled(other.Normal, -other.Distance)) is { } foot
            && Measure(foot, other.Columns) is (var region, < MostSquaredError)
            ? region
            : null;
    }

    private static int MostSteps(int columns) =>
        Math.Clamp(CheapGradients / Math.Max(1, columns), FewestSteps, CheapSteps);

    /// <summary>A component's normal must lie within its coordinates, or its weights would be wrong.</summary>
    private static int[] Spanning(Point foot, int[] columns) =>
        [.. columns.Union(Enumerable.Range(0, foot.Z.Length).Where(column => foot.Z[column] != 0))];

    private static double[] Between(double[] from, double[] to, double share)
    {
        double[] z = Vectors.Scaled(to, share);
        Vectors.AddTo(z, 1 - share, from);
        return z;
    }

    /// <summary>
    /// The nearer crossing of two rays: through the corner of the planes so far, and by Newton's step, which goes past
    /// the newest plane's nearest point, or falls short of it, as the boundary bends.
    /// </summary>
    private Point? NextFoot(Point point, Plane plane, double stride, double[]? corner)
    {
        Point? cornered = corner is null ? null : _boundary.Crossing(corner);
        Point? stepped = stride == 1 ? null : _boundary.Crossing(Between(point.Z, Planes.Nearest([plane]), stride));
        return stepped is null || cornered?.Square <= stepped.Square ? cornered : stepped;
    }

    /// <summary>
    /// Within the event, a margin that moves in steps may say nothing but its sign. Only at the edge does every
    /// coordinate show whether it matters, including those that the point could do without.
    /// </summary>
    private Region? FromEdge(Point start, Plane? plane)
    {
        Point? edge = (plane is null ? null : _boundary.Crossing(Planes.Nearest([plane])))
            ?? _boundary.Crossing(start.Z);
        if (edge is null)
        {
            return null;
        }

        Point? foot = _boundary.PlaneAt(edge, free, checksSmoothness: false) is { } whole
            ? _boundary.Crossing(Vectors.Scaled(whole.Normal, Vectors.Dot(whole.Normal, edge.Z)))
            : null;
        return margin.IsExhausted ? null : RoughAt(foot?.Square < edge.Square ? foot : edge, []);
    }

    /// <summary>
    /// The region as a corner, if the boundary passes through the point where some planes meet at a clear angle. One
    /// curvature would narrow every direction across a corner's normal, though only those of its planes are bounded.
    /// </summary>
    private Region? CornerAt(Point foot, double[] meeting, (Plane Plane, double Multiplier)[] faces) =>
        !_boundary.IsRough && !margin.HasTripped && faces.Length is > 1 and <= GaussianComponent.MostAxes
        && Vectors.SquaredDistance(foot.Z, meeting) < CornerGap * CornerGap
        && faces.Any(face => face.Plane.Distance < CornerCosine * Math.Sqrt(foot.Square))
            ? RoughAt(foot, [.. _boundary.Active]).AsCorner(faces)
            : null;

    private Region RoughAt(Point foot, int[] columns)
    {
        double distance = Math.Sqrt(foot.Square);
        return Region.Rough(margin.Mode, Spanning(foot, columns), Vectors.Scaled(foot.Z, 1 / distance), distance);
    }

    /// <summary>
    /// Steps across the normal in opposite pairs. What a pair's margins share is the boundary's curvature, and what
    /// they differ by shows how far the foot is from the design point, whose square it returns too.
    /// </summary>
    private (Region Region, double SquaredError) Measure(Point foot, int[] columns)
    {
        double distance = Math.Sqrt(foot.Square);
        double[] normal = Vectors.Scaled(foot.Z, 1 / distance);
        columns = Spanning(foot, columns);
        int pairs = columns.Length > 1 ? LateralPairs : 0;
        double[][] steps =
            [Vectors.Scaled(normal, AxialStep), .. Enumerable.Range(0, pairs).Select(_ => Across(normal, columns))];
        if (_boundary.IsRough || margin.Around(foot, steps) is not { } values
            || values.Max(Math.Abs) >= Margins.Far
            || (values[0] - values[1]) / (2 * AxialStep) is not (> 0 and var slope))
        {
            return (RoughAt(foot, columns), 0);
        }

        double bend = 0, unevenness = 0, skew = 0, squares = 0;
        for (int i = 1; i <= pairs; i++)
        {
            double odd = (values[2 * i] - values[(2 * i) + 1]) / (2 * slope);
            double even = (foot.Margin - ((values[2 * i] + values[(2 * i) + 1]) / 2)) / slope;
            (bend, unevenness) = (bend + even, unevenness + Math.Abs(even));
            (skew, squares) = (skew + (odd * odd / pairs), squares + Vectors.Dot(steps[i], steps[i]));
        }

        // On a saddle, the pairs' bends may cancel.
        double curvature = unevenness > Flat * pairs ? 2 * bend / squares : 0;
        return (Region.Curved(margin.Mode, columns, normal, distance, curvature), foot.Square * skew);
    }

    /// <summary>In a random direction, and of the usual length: a short step would show any boundary as flat.</summary>
    private double[] Across(double[] normal, int[] columns)
    {
        double[] step = new double[normal.Length];
        Array.ForEach(columns, column => step[column] = random.Normal());
        Vectors.AddTo(step, -Vectors.Dot(step, normal), normal);
        return Vectors.Scaled(step, Math.Sqrt(columns.Length - 1) / Vectors.Length(step));
    }
}

using McDsl.Results;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Follows a margin from a point to the likeliest point of the region that governs it there. It is the iteration of
/// Hasofer and Lind (1974), but keeps its earlier planes where the boundary bends away (Kelley, 1960), and so also
/// finds the corner of a region that needs several things at once.
/// </summary>
/// <param name="margin">Of one mode.</param>
/// <param name="dice">The search's.</param>
/// <param name="free">The coordinates that it may move.</param>
internal sealed class Tracer(ModeMargin margin, Dice dice, int[] free)
{
    // Each step takes a gradient. Beyond the fewest steps, they may take this many evaluations in all.
    private const int FewestSteps = 4;
    private const int CheapSteps = 8;
    private const int CheapGradients = 200;
    private const double LongestStride = 1.7;

    // The first is large enough for a solver's noise, and the second for the steps of a rounded output.
    private const double SmoothStep = 0.05;
    private const double RoughStep = 1.5;

    // A coordinate with less than this share of the steepest slope is left out of the region.
    private const double Idle = 1e-3;

    private const int MostOnRay = 10;
    private const double RayTolerance = 0.02;
    private const double Furthest = 38;

    private const int LateralPairs = 3;
    public const double AxialStep = 0.25;

    // A boundary that strays less than this from its tangent plane, at a usual distance across, is that plane.
    private const double Flat = 0.02;

    // Tangents to a smooth boundary of curvature k, each at an angle a to the normal, meet about a² / 2k short of it.
    // So these take a boundary for a corner only if its radius of curvature is under a third.
    private const double CornerGap = 1.5 * RayTolerance;
    private const double CornerCosine = 0.9;

    // An error e in a density's mean multiplies its weights' variance by exp(e²). This is the e² that will do.
    private const double MostSquaredError = 0.3;

    private readonly SortedSet<int> _active = [];
    private bool _isRough;

    private static ReadOnlySpan<double> PlateauGrowths => [1.01, 1.2, 1.4];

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
            Plane? plane = PlaneAt(point, needsMore ? free : columns, checksSmoothness: step == 0);
            if (_isRough && start.Margin < 0)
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
                needsMore = !_isRough && free.Length <= CheapGradients;
                point = margin.At(Between(point.Z, target, 0.5)) ?? point;
                continue;
            }

            if (CornerAt(foot, target, [.. planes.Zip(multipliers).Where(face => face.Second > 0)]) is { } corner)
            {
                return best?.Distance < corner.Distance - CornerGap ? best : corner;
            }

            (Region region, double error) = Measure(foot, [.. _active]);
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
            : start.Margin < 0 && Crossing(start.Z) is { } edge ? RoughAt(edge, columns) with { IsSettled = false }
            : null;
    }

    /// <summary>The region opposite another, if there is one that is as near. It needs no gradient.</summary>
    public Region? Opposite(Region other)
    {
        const double Beyond = 1.2;
        return margin.At(Vectors.Scaled(other.Normal, -Beyond * other.Distance)) is { Margin: < 0 }
            && Crossing(Vectors.Scaled(other.Normal, -other.Distance)) is { } foot
            && Measure(foot, other.Columns) is (var region, < MostSquaredError)
            ? region
            : null;
    }

    private static int MostSteps(int columns) =>
        Math.Clamp(CheapGradients / Math.Max(1, columns), FewestSteps, CheapSteps);

    /// <summary>A part's normal must lie within its coordinates, or its weights would be wrong.</summary>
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
        Point? cornered = corner is null ? null : Crossing(corner);
        Point? stepped = stride == 1 ? null : Crossing(Between(point.Z, Planes.Nearest([plane]), stride));
        return stepped is null || cornered?.Square <= stepped.Square ? cornered : stepped;
    }

    /// <summary>
    /// Within the event, a margin that moves in steps may say nothing but its sign. Only at the edge does every
    /// coordinate show whether it matters, including those that the point could do without.
    /// </summary>
    private Region? FromEdge(Point start, Plane? plane)
    {
        Point? edge = (plane is null ? null : Crossing(Planes.Nearest([plane]))) ?? Crossing(start.Z);
        if (edge is null)
        {
            return null;
        }

        Point? foot = PlaneAt(edge, free, checksSmoothness: false) is { } whole
            ? Crossing(Vectors.Scaled(whole.Normal, Vectors.Dot(whole.Normal, edge.Z)))
            : null;
        return margin.IsExhausted ? null : RoughAt(foot?.Square < edge.Square ? foot : edge, []);
    }

    /// <summary>
    /// The region as a corner, if the boundary passes through the point where some planes meet at a clear angle. One
    /// curvature would narrow every direction across a corner's normal, though only those of its planes are bounded.
    /// </summary>
    private Region? CornerAt(Point foot, double[] meeting, (Plane Plane, double Multiplier)[] faces) =>
        !_isRough && !margin.HasTripped && faces.Length is > 1 and <= GaussianPart.MostAxes
        && Vectors.SquaredDistance(foot.Z, meeting) < CornerGap * CornerGap
        && faces.Any(face => face.Plane.Distance < CornerCosine * Math.Sqrt(foot.Square))
            ? RoughAt(foot, [.. _active]).AsCorner(faces)
            : null;

    private Region RoughAt(Point foot, int[] columns)
    {
        double distance = Math.Sqrt(foot.Square);
        return Region.Rough(margin.Mode, Spanning(foot, columns), Vectors.Scaled(foot.Z, 1 / distance), distance);
    }

    private Plane? PlaneAt(Point point, int[] columns, bool checksSmoothness)
    {
        double[]? At(double step) => margin.At(columns.Length, i => Vectors.Moved(point.Z, columns[i], step));
        double[] slope = new double[point.Z.Length];
        void Set(Func<int, double> from, double[] to, double step)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                slope[columns[i]] = Math.Max(from(i), to[i]) < Margins.Far ? (from(i) - to[i]) / step : 0;
            }
        }

        if (!_isRough && At(SmoothStep) is { } moved)
        {
            Set(_ => point.Margin, moved, SmoothStep);
            _isRough = checksSmoothness && !IsSmooth(point, columns, moved);
        }

        if (_isRough && At(-RoughStep) is { } below && At(RoughStep) is { } above)
        {
            Set(i => below[i], above, 2 * RoughStep);
        }

        double least = Idle * slope.Max(Math.Abs);
        slope = Array.ConvertAll(slope, value => Math.Abs(value) > least ? value : 0);
        _active.UnionWith(columns.Where(column => slope[column] != 0));
        return margin.IsExhausted ? null : Planes.Through(point, point.Margin, slope);
    }

    /// <summary>Whether half the step in the steepest coordinate changes the margin by about half as much.</summary>
    private bool IsSmooth(Point point, int[] columns, double[] moved)
    {
        int steepest = Enumerable.Range(0, columns.Length).MaxBy(i => Math.Abs(moved[i] - point.Margin));
        return moved[steepest] != point.Margin
            && margin.At(Vectors.Moved(point.Z, columns[steepest], SmoothStep / 2)) is { } half
            && (half.Margin - point.Margin) / (moved[steepest] - point.Margin) is > 0.2 and < 0.8;
    }

    /// <summary>
    /// Where the ray through a guess enters the event: by secants until it is bracketed, and then by false position,
    /// kept away from the bracket's ends.
    /// </summary>
    public Point? Crossing(double[] guess)
    {
        double length = Vectors.Length(guess), t = Math.Min(length, Furthest);
        (double T, double Margin) safe = (0, margin.AtCentre), failing = (double.PositiveInfinity, 0);
        Point? inside = null;
        for (int i = 0; i < MostOnRay && t > 0 && margin.At(Vectors.Scaled(guess, t / length)) is { } point; i++)
        {
            (double T, double Margin) last = safe;
            double slope = (last.Margin - point.Margin) / (t - last.T);
            if (!_isRough && Math.Abs(point.Margin) < RayTolerance * slope)
            {
                return point;
            }

            (safe, failing, inside) =
                point.Margin < 0 ? (safe, (t, point.Margin), point) : ((t, point.Margin), failing, inside);
            if (inside is null)
            {
                // On a plateau it looks just past the guess, and then further.
                double growth = slope > 0 ? Math.Clamp(1 + (point.Margin / slope / t), 1.01, 2)
                    : slope == 0 && i < PlateauGrowths.Length ? PlateauGrowths[i]
                    : 0;
                t = t < Furthest ? Math.Min(growth * t, Furthest) : 0;
            }
            else if (failing.T - safe.T > 4 * RayTolerance)
            {
                double share = safe.Margin / (safe.Margin - failing.Margin), least = i < 2 ? 0.01 : 0.25;
                t = safe.T + ((failing.T - safe.T) * Math.Clamp(share, least, 1 - least));
            }
            else
            {
                break;
            }
        }

        return inside;
    }

    /// <summary>
    /// Steps across the normal in opposite pairs. What a pair's margins share is the boundary's curvature, and what
    /// they differ by shows how far the foot is from the likeliest point, whose square it returns too.
    /// </summary>
    private (Region Region, double SquaredError) Measure(Point foot, int[] columns)
    {
        double distance = Math.Sqrt(foot.Square);
        double[] normal = Vectors.Scaled(foot.Z, 1 / distance);
        columns = Spanning(foot, columns);
        int pairs = columns.Length > 1 ? LateralPairs : 0;
        double[][] steps =
            [Vectors.Scaled(normal, AxialStep), .. Enumerable.Range(0, pairs).Select(_ => Across(normal, columns))];
        if (_isRough || margin.Around(foot, steps) is not { } values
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
        Array.ForEach(columns, column => step[column] = dice.Normal());
        Vectors.AddTo(step, -Vectors.Dot(step, normal), normal);
        return Vectors.Scaled(step, Math.Sqrt(columns.Length - 1) / Vectors.Length(step));
    }
}

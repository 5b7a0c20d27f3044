using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>Locates one mode's limit-state surface: its tangent planes, and its crossings with rays.</summary>
internal sealed class Boundary(ModeMargin margin)
{
    /// <summary>In standard deviations. At a distance of 5, it changes a half-space's probability by a tenth.</summary>
    public const double RayTolerance = 0.02;

    // The first is large enough for a solver's noise, and the second for the steps of a rounded output.
    private const double SmoothStep = 0.05;
    private const double RoughStep = 1.5;

    // A coordinate with less than this share of the steepest slope is left out of the region.
    private const double Idle = 1e-3;

    private const int MostOnRay = 10;

    // Half a step changes a smooth margin by half as much, and one that moves in steps by all or nothing.
    private const double LeastOfHalfStep = 0.2;
    private const double MostOfHalfStep = 0.8;

    // The least step along a ray: as a factor outward, and as a share of a bracket. The first two points may go close
    // to a bracket's end, where a linear margin's root often is. Later ones must shrink it by a quarter.
    private const double LeastGrowth = 1.01;
    private const double LeastEarlyShare = 0.01;
    private const double LeastShare = 0.25;

    /// <summary>Whether the margin has proved to move in steps.</summary>
    public bool IsRough { get; private set; }

    /// <summary>The coordinates in which any plane has had a slope.</summary>
    public SortedSet<int> Active { get; } = [];

    private static ReadOnlySpan<double> PlateauGrowths => [LeastGrowth, 1.2, 1.4];

    public Plane? PlaneAt(Point point, int[] columns, bool checksSmoothness)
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

        if (!IsRough && At(SmoothStep) is { } moved)
        {
            Set(_ => point.Margin, moved, SmoothStep);
            IsRough = checksSmoothness && !IsSmooth(point, columns, moved);
        }

        if (IsRough && At(-RoughStep) is { } below && At(RoughStep) is { } above)
        {
            Set(i => below[i], above, 2 * RoughStep);
        }

        double least = Idle * slope.Max(Math.Abs);
        slope = Array.ConvertAll(slope, value => Math.Abs(value) > least ? value : 0);
        Active.UnionWith(columns.Where(column => slope[column] != 0));
        return margin.IsExhausted ? null : Planes.Through(point, point.Margin, slope);
    }

    /// <summary>Whether half the step in the steepest coordinate changes the margin by about half as much.</summary>
    private bool IsSmooth(Point point, int[] columns, double[] moved)
    {
        int steepest = Enumerable.Range(0, columns.Length).MaxBy(i => Math.Abs(moved[i] - point.Margin));
        return moved[steepest] != point.Margin
            && margin.At(Vectors.Moved(point.Z, columns[steepest], SmoothStep / 2)) is { } half
            && (half.Margin - point.Margin) / (moved[steepest] - point.Margin)
                is > LeastOfHalfStep and < MostOfHalfStep;
    }

    /// <summary>
    /// Where the ray through a guess enters the event: by secants until it is bracketed, and then by false position,
    /// kept away from the bracket's ends.
    /// </summary>
    public Point? Crossing(double[] guess)
    {
        double length = Vectors.Length(guess), t = Math.Min(length, Plane.Furthest);
        (double T, double Margin) safe = (0, margin.AtCentre), failing = (double.PositiveInfinity, 0);
        Point? inside = null;
        for (int i = 0; i < MostOnRay && t > 0 && margin.At(Vectors.Scaled(guess, t / length)) is { } point; i++)
        {
            (double T, double Margin) last = safe;
            double slope = (last.Margin - point.Margin) / (t - last.T);
            if (!IsRough && Math.Abs(point.Margin) < RayTolerance * slope)
            {
                return point;
            }

            (safe, failing, inside) =
                point.Margin < 0 ? (safe, (t, point.Margin), point) : ((t, point.Margin), failing, inside);
            if (inside is null)
            {
                // On a plateau it looks just past the guess, and then further.
                double growth = slope > 0 ? Math.Clamp(1 + (point.Margin / slope / t), LeastGrowth, 2)
                    : slope == 0 && i < PlateauGrowths.Length ? PlateauGrowths[i]
                    : 0;
                t = t < Plane.Furthest ? Math.Min(growth * t, Plane.Furthest) : 0;
            }
            else if (failing.T - safe.T > 4 * RayTolerance)
            {
                double share = safe.Margin / (safe.Margin - failing.Margin);
                double least = i < 2 ? LeastEarlyShare : LeastShare;
                t = safe.T + ((failing.T - safe.T) * Math.Clamp(share, least, 1 - least));
            }
            else
            {
                break;
            }
        }

        return inside;
    }
}

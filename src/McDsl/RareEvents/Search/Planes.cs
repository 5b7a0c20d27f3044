using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>Finds the planes that touch the failure modes' boundaries, by finite differences.</summary>
internal static class Planes
{
    // Large enough for a solver's noise, and small beside a boundary's curvature.
    private const double Step = 0.01;

    // A slope's length outside these bounds has lost precision in its square, or has overflowed.
    private const double LeastSlope = 1e-150;
    private const double MostSlope = 1e150;

    /// <summary>
    /// Each mode's plane as seen from a point, or null if it is flat there. It takes an evaluation a coordinate.
    /// </summary>
    public static Plane?[] At(Prober prober, Point point)
    {
        int dimensions = prober.Dimensions;
        Readings centre = prober.Margins([point]);
        double[][] slopes = [.. Enumerable.Range(0, prober.Modes).Select(_ => new double[dimensions])];
        foreach (int[] columns in Enumerable.Range(0, dimensions).Chunk(256))
        {
            Readings moved = prober.Margins(
                [.. columns.Select(column => new Point(Vectors.Moved(point.Z, column, Step)))]);
            for (int mode = 0; mode < slopes.Length; mode++)
            {
                for (int i = 0; i < columns.Length; i++)
                {
                    double margin = moved.Margin(i, mode);
                    slopes[mode][columns[i]] = margin < Margins.Far ? (centre.Margin(0, mode) - margin) / Step : 0;
                }
            }
        }

        return [.. slopes.Select((slope, mode) => Through(point, centre.Margin(0, mode), slope))];
    }

    /// <summary>The point nearest the origin that is beyond all of some planes, by Hildreth's method (1957).</summary>
    public static double[] Nearest(List<Plane> planes) => Nearest(planes, out _);

    /// <summary>The same, with the planes' Lagrange multipliers.</summary>
    public static double[] Nearest(List<Plane> planes, out double[] multipliers)
    {
        const int Sweeps = 50;
        double[] point = new double[planes[0].Normal.Length];
        multipliers = new double[planes.Count];
        for (int step = 0; step < (planes.Count == 1 ? 1 : Sweeps * planes.Count); step++)
        {
            int i = step % planes.Count;
            double change = Math.Max(-multipliers[i], planes[i].Distance - Vectors.Dot(planes[i].Normal, point));
            multipliers[i] += change;
            Vectors.AddTo(point, change, planes[i].Normal);
        }

        return point;
    }

    /// <summary>Where a margin that falls by a slope from a point reaches 0, or null if it is flat.</summary>
    public static Plane? Through(Point point, double margin, double[] slope)
    {
        double length = Vectors.Length(slope);
        if (!(length > LeastSlope && length < MostSlope))
        {
            return null;
        }

        double[] normal = Vectors.Scaled(slope, 1 / length);
        return new(normal, Vectors.Dot(normal, point.Z) + (margin / length));
    }
}

/// <summary>To first order, a mode occurs where a point's product with the unit normal exceeds the distance.</summary>
internal sealed record Plane(double[] Normal, double Distance)
{
    /// <summary>Beyond this distance, a half-space's probability underflows.</summary>
    public const double Furthest = 38;
}

using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Finds whether a traced design point is one of a ring. Along a principal direction in which the boundary bends as the
/// sphere about the origin does, the density does not fall, and Breitung's (1984) second-order formula is singular. A
/// normal density there spends nearly all its draws inside the ring or far beyond it.
/// </summary>
internal static class RingTracer
{
    // The Hessian takes n (n - 1) evaluations. In more coordinates, a wide normal density is itself a thin shell.
    private const int MostColumns = 12;

    // Curvature times distance is 1 on a sphere. At this, an ellipse's other semi-axis is a fifth longer.
    private const double LeastBend = 0.7;

    // A ring's other sides are within this factor of the traced distance, which allows for that ellipse.
    private const double MostStretch = 1.25;

    // Across the ring, a variance at or below 1/2 would give the weights an infinite one if the bend did not last.
    private const double LeastVariance = 0.7;

    /// <summary>The whole ring, or null if the region is none or that cannot be afforded.</summary>
    public static Region? Through(Region region, ModeMargin margin)
    {
        var boundary = new Boundary(margin);
        double distance = region.Distance;
        double? Reach(double[] direction, int side) =>
            margin.At(Vectors.Scaled(direction, side * MostStretch * distance)) is { Margin: < 0 }
            && boundary.Crossing(Vectors.Scaled(direction, side * distance)) is { } foot
            && Math.Sqrt(foot.Square) is var reach && reach * MostStretch > distance
                ? reach
                : null;
        if (region is not { IsFlat: false, Probability: not null, Component: RegionComponent }
            || region.Columns.Length is < 2 or > MostColumns || margin.HasTripped
            || Reach(region.Normal, -1) is not { } behind || PrincipalBends(region, margin) is not { } bends)
        {
            return null;
        }

        List<(double[] Direction, double Ahead, double Behind)> ring = [(region.Normal, distance, behind)];
        List<RingComponent.Axis> others = [];
        double depth = Region.MeanBeyond(distance) - distance;
        foreach ((double[] direction, double bend) in bends)
        {
            if (bend < LeastBend)
            {
                // The boundary's mean place along the normal moves with the spread across it.
                double variance = Math.Max(LeastVariance, 1 / (1 - bend));
                others.Add(new(Region.Terms(region.Columns, direction), 0, Math.Sqrt(variance)));
                depth -= bend / (1 - bend) / (2 * distance);
            }
            else if (Reach(direction, 1) is { } ahead && Reach(direction, -1) is { } back)
            {
                ring.Add((direction, ahead, back));
            }
            else
            {
                return null;
            }
        }

        RingComponent.Axis[] axes =
        [
            .. ring.Select(axis => new RingComponent.Axis(
                Region.Terms(region.Columns, axis.Direction),
                (axis.Ahead - axis.Behind) / 2,
                ((axis.Ahead + axis.Behind) / 2) + depth)),
            .. others,
        ];
        double shiftVariance = bends.Where(axis => axis.Bend < LeastBend)
            .Sum(axis => axis.Bend / (1 - axis.Bend) * (axis.Bend / (1 - axis.Bend))) / (2 * distance * distance);
        double radius = distance + depth;
        double[] spreads =
            [.. Layers.Variances(shiftVariance + Region.VarianceBeyond(distance))
                .Select(layer => Math.Sqrt(layer) / radius)];
        return ring.Count > 1
            ? region with { Component = new RingComponent(axes, ring.Count, spreads), Probability = null }
            : null;
    }

    /// <summary>
    /// The boundary's principal directions, each with its curvature toward the origin times the distance. They come
    /// from central differences over one standard deviation.
    /// </summary>
    private static (double[] Direction, double Bend)[]? PrincipalBends(Region region, ModeMargin margin)
    {
        List<double[]> basis = [region.Normal];
        Array.ForEach(region.Columns, column => Vectors.Extend(basis, Vectors.Unit(region.Normal.Length, column)));
        double[][] tangents = [.. basis.Skip(1)];
        double[] Diagonal(int i, int j) =>
            [.. tangents[i].Zip(tangents[j], (one, other) => i == j ? one : (one + other) / Math.Sqrt(2))];
        double[][] steps = [.. tangents.SelectMany((_, i) => Enumerable.Range(0, i + 1).Select(j => Diagonal(i, j)))];
        if (margin.At(region.DesignPoint) is not { } foot
            || margin.Around(foot, [Vectors.Scaled(region.Normal, Tracer.AxialStep), .. steps]) is not { } values
            || values.Max(Math.Abs) >= Margins.Far
            || (values[0] - values[1]) / (2 * Tracer.AxialStep) is not (> 0 and var slope))
        {
            return null;
        }

        double Along(int i, int j)
        {
            int pair = 2 * (1 + (i * (i + 1) / 2) + j);
            return ((2 * foot.Margin) - values[pair] - values[pair + 1]) / slope * region.Distance;
        }

        double[][] matrix = [.. tangents.Select((_, i) => tangents.Select((_, j) => i == j ? Along(i, i)
            : Along(Math.Max(i, j), Math.Min(i, j)) - ((Along(i, i) + Along(j, j)) / 2)).ToArray())];
        Eigen.Diagonalize(matrix, tangents, Region.HarmlessCorrelation);
        return [.. tangents.Select((direction, i) => (direction, matrix[i][i]))];
    }
}

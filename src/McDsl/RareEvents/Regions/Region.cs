using McDsl.Distributions;
using McDsl.Estimators;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>One failure region, with a density to draw from it.</summary>
/// <param name="Mode">The margin that it belongs to.</param>
/// <param name="Columns">The coordinates that its boundary depends on.</param>
/// <param name="Normal">The unit vector from the origin toward it.</param>
/// <param name="Distance">Of its boundary, along that.</param>
/// <param name="Part">Draws from it.</param>
/// <param name="Probability">By a model of its boundary, or null if the margin was too rough to give one.</param>
internal sealed record Region(int Mode, int[] Columns, double[] Normal, double Distance, Part Part, double? Probability)
{
    // Beyond the variance of a normal tail, for the error that a traced normal may have.
    private const double AxialSlack = 0.015;

    // Where the boundary's shape is unknown.
    private const double RoughAxial = 0.4;

    /// <summary>Whether it is a half-space, as far as has been seen.</summary>
    public bool IsFlat { get; private init; }

    /// <summary>Whether it was traced to its likeliest point. If not, it may be far likelier than it seems.</summary>
    public bool IsSettled { get; init; } = true;

    public double[] Foot => Vectors.Scaled(Normal, Distance);

    /// <summary>A region of which only one point of the boundary is known.</summary>
    public static Region Rough(int mode, int[] columns, double[] normal, double distance)
    {
        var part = new RegionPart(Terms(columns, normal), MeanBeyond(distance), RoughAxial, 1);
        return new(mode, columns, normal, distance, part, null);
    }

    /// <summary>
    /// A region whose boundary has one curvature in all directions. If that is positive it bends toward the origin, and
    /// is taken for a sphere; if negative, for a paraboloid. The density is the exponential tilt whose mean lies just
    /// within it, and the tilt's relative entropy corrects the probability of the half-space.
    /// </summary>
    public static Region Curved(int mode, int[] columns, double[] normal, double distance, double curvature)
    {
        double depth = MeanBeyond(distance), size = columns.Length;
        curvature = Math.Min(curvature, 1 / depth);
        double gap = 1 - (depth * curvature), square = curvature * curvature;
        double lateral = curvature > 0
            ? 2 / ((size * square) + Math.Sqrt((size * size * square * square) + (4 * gap * gap)))
            : 2 / (gap + Math.Sqrt((gap * gap) + (2 * square * (size - 1))));
        double centre = curvature > 0
            ? (lateral - 1) * gap / curvature
            : depth - (curvature * (size - 1) * lateral / 2);

        // The boundary's place along the normal varies with the distance across it.
        double wobble = square * lateral * lateral * (size - 1) / 2;
        double axial = curvature > 0
            ? lateral * wobble / (wobble + (lateral * lateral * lateral * gap * gap))
            : wobble / (wobble + 1);
        double entropy = ((centre * centre) + (size * (lateral - 1 - Repeatable.Log(lateral)))) / 2;
        double probability = StandardNormal.Survival(distance) * Repeatable.Exp((depth * depth / 2) - entropy);
        var part = new RegionPart(
            Terms(columns, normal), centre, axial + (1 / (3 + (depth * depth))) + AxialSlack, lateral);
        return new(mode, columns, normal, distance, part, Math.Min(probability, 0.5)) { IsFlat = curvature == 0 };
    }

    /// <summary>The same coordinates at its distance in every direction.</summary>
    public Region Surrounding()
    {
        double variance = 1 + (Distance * Distance / Columns.Length);
        return this with { Part = new RegionPart(Terms(Columns, Normal), 0, variance, variance) };
    }

    /// <summary>Birnbaum's bound on the mean of a normal tail.</summary>
    private static double MeanBeyond(double distance) => (distance + Math.Sqrt((distance * distance) + 4)) / 2;

    private static ColumnMixer.Term[] Terms(int[] columns, double[] normal) =>
        Array.ConvertAll(columns, column => new ColumnMixer.Term(column, normal[column]));
}

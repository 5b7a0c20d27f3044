using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>One failure region, with a density to draw from it.</summary>
/// <param name="Mode">The margin that it belongs to.</param>
/// <param name="Columns">The coordinates that its boundary depends on.</param>
/// <param name="Normal">The unit vector from the origin toward it.</param>
/// <param name="Distance">Of its boundary, along that.</param>
/// <param name="Component">Draws from it.</param>
/// <param name="Probability">By a model of its boundary, or null if the margin was too rough to give one.</param>
internal sealed record Region(
    int Mode, int[] Columns, double[] Normal, double Distance, Component Component, double? Probability)
{
    /// <summary>What may be left between principal axes. It changes a variance by its square.</summary>
    public const double HarmlessCorrelation = 1e-3;

    // Beyond the variance of a normal tail, for the error that a traced normal may have.
    private const double AxialSlack = 0.015;

    // Where the boundary's shape is unknown.
    private const double RoughAxial = 0.4;

    /// <summary>Whether it is a half-space, as far as has been seen.</summary>
    public bool IsFlat { get; private init; }

    /// <summary>Whether it was traced to its design point. If not, it may be far likelier than it seems.</summary>
    public bool IsSettled { get; init; } = true;

    /// <summary>Its variance across the normal: 1 for a corner, and infinite for a ring or a discrete tilt.</summary>
    public double Lateral => Component switch
    {
        RegionComponent component => component.Lateral,
        GaussianComponent => 1,
        _ => double.PositiveInfinity,
    };

    public double[] DesignPoint => Vectors.Scaled(Normal, Distance);

    /// <summary>A region of which only one point of the boundary is known.</summary>
    public static Region Rough(int mode, int[] columns, double[] normal, double distance)
    {
        var component = new RegionComponent(Terms(columns, normal), MeanBeyond(distance), RoughAxial, 1);
        return new(mode, columns, normal, distance, component, null);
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
        double shiftVariance = square * lateral * lateral * (size - 1) / 2;
        double axial = curvature > 0
            ? lateral * shiftVariance / (shiftVariance + (lateral * lateral * lateral * gap * gap))
            : shiftVariance / (shiftVariance + 1);
        double entropy = ((centre * centre) + (size * (lateral - 1 - Repeatable.Log(lateral)))) / 2;
        double probability = StandardNormal.Survival(distance) * Repeatable.Exp((depth * depth / 2) - entropy);
        var component = new RegionComponent(Terms(columns, normal), centre, axial + VarianceBeyond(distance), lateral);
        return new(mode, columns, normal, distance, component, Math.Min(probability, 0.5)) { IsFlat = curvature == 0 };
    }

    /// <summary>
    /// The same region as the intersection of some half-spaces. The excess over each plane is about a normal tail's
    /// beyond that plane's multiplier, and the directions that no plane bounds keep their own law.
    /// </summary>
    public Region AsCorner((Plane Plane, double Multiplier)[] faces)
    {
        List<double[]> basis = [];
        Array.ForEach(faces, face => Vectors.Extend(basis, face.Plane.Normal));
        double[][] axes = [.. basis];
        double Precision(double[] one, double[] other) => faces.Sum(face => Vectors.Dot(face.Plane.Normal, one)
            * Vectors.Dot(face.Plane.Normal, other) / VarianceBeyond(face.Multiplier));
        double[][] matrix = [.. axes.Select(one => Array.ConvertAll(axes, other => Precision(one, other)))];
        Eigen.Diagonalize(matrix, axes, HarmlessCorrelation);
        double[] mean = Planes.Nearest([.. faces.Select(face => face.Plane with
        {
            Distance = face.Plane.Distance + MeanBeyond(face.Multiplier) - face.Multiplier,
        })]);
        var component = new GaussianComponent(
            mean, [.. axes.Select((axis, i) => (axis, Math.Min(1, 1 / matrix[i][i]))).OrderBy(axis => axis.Item2)]);
        return this with { Component = component, Probability = null };
    }

    /// <summary>The same coordinates at its distance in every direction.</summary>
    public Region Surrounding()
    {
        double variance = 1 + (Distance * Distance / Columns.Length);
        return this with { Component = new RegionComponent(Terms(Columns, Normal), 0, variance, variance) };
    }

    /// <summary>Birnbaum's bound on the mean of a normal tail.</summary>
    public static double MeanBeyond(double distance) => (distance + Math.Sqrt((distance * distance) + 4)) / 2;

    /// <summary>Roughly the variance of a normal tail, with the slack for a traced one.</summary>
    public static double VarianceBeyond(double distance) =>
        (1 / (3 + (MeanBeyond(distance) * MeanBeyond(distance)))) + AxialSlack;

    public static ColumnMixer.Term[] Terms(int[] columns, double[] normal) =>
        Array.ConvertAll(columns, column => new ColumnMixer.Term(column, normal[column]));
}

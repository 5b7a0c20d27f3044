using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// A normal density that differs from the standard one along a few axes only. It comes in <see cref="Layers"/>.
/// </summary>
internal sealed class GaussianComponent : Component
{
    public const int MostAxes = 8;

    // The variance beyond a plane at a distance of 4 is 0.05. This is generous, as the boundary may be curved. Tuned.
    private const double TangentVariance = 0.2;

    private readonly IReadOnlyList<(double[] Direction, double Variance)> _axes;
    private readonly ColumnMixer.Term[][] _directions;
    private readonly Spread[] _spreads;
    private readonly double[] _constants = new double[Layers.Count];

    /// <param name="mean">It lies in the span of the axes.</param>
    /// <param name="axes">Orthonormal, each with the region's variance along it. The narrowest is first, and gets the
    /// best points.</param>
    public GaussianComponent(double[] mean, IReadOnlyList<(double[] Direction, double Variance)> axes)
    {
        _axes = axes;
        (Mean, Square, Widest) = (mean, Vectors.Dot(mean, mean), axes.Count > 0 ? axes[^1].Direction : mean);
        (_directions, _spreads) = (new ColumnMixer.Term[axes.Count][], new Spread[Layers.Count * axes.Count]);
        for (int axis = 0; axis < axes.Count; axis++)
        {
            (double[] direction, double variance) = axes[axis];
            _directions[axis] = Sparse(direction);
            double centre = Vectors.Dot(direction, mean);
            double[] variances = Layers.Variances(variance);
            for (int layer = 0; layer < Layers.Count; layer++)
            {
                double own = variances[layer];
                _spreads[(layer * axes.Count) + axis] = new(centre, Math.Sqrt(own), (1 - (1 / own)) / 2, centre / own);
                _constants[layer] -= ((centre * centre / own) + Repeatable.Log(own)) / 2;
            }
        }
    }

    public double[] Mean { get; }

    public double Square { get; }

    public double[] Widest { get; }

    /// <summary>Whether it comes from a tangent plane, and not from a cluster of points.</summary>
    public bool IsTangent { get; init; }

    public override int Axes => _directions.Length;

    /// <summary>For the half-space beyond a plane, given its unit normal and its distance from the origin.</summary>
    public static GaussianComponent Beyond(double[] normal, double distance)
    {
        // Birnbaum's bound on the mean of a normal tail.
        double centre = (distance + Math.Sqrt((distance * distance) + 4)) / 2;
        return new(Vectors.Scaled(normal, centre), [(normal, TangentVariance)]) { IsTangent = true };
    }

    /// <summary>The standard normal density, moved.</summary>
    public static GaussianComponent About(double[] mean) =>
        new(mean, Vectors.Length(mean) is > 0 and var length ? [(Vectors.Scaled(mean, 1 / length), 1)] : []);

    public static GaussianComponent From(StateReader reader) =>
        new(reader.Vector(), reader.List(() => (reader.Vector(), reader.Number()), most: MostAxes));

    public override void Write(StateWriter writer)
    {
        writer.Add([(int)ComponentKind.Gaussian, .. Mean]);
        writer.AddList(_axes, axis => writer.Add([.. axis.Direction, axis.Variance]));
    }

    /// <summary>The probability of the half-space whose centre is its mean.</summary>
    public double Mass() => Square > 1 ? StandardNormal.Survival((Square - 1) / Math.Sqrt(Square)) : 0.5;

    /// <summary>
    /// How far a point lies beyond its mean, as a log density ratio, for an event at some squared distance.
    /// </summary>
    public double Depth(Point point, double eventSquare) =>
        Vectors.Dot(Mean, point.Z) - ((Square + Math.Max(Square, eventSquare)) / 2);

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        int layer = Layers.Of(choice);
        for (int axis = 0; axis < _directions.Length; axis++)
        {
            ref readonly Spread spread = ref _spreads[(layer * _directions.Length) + axis];
            double move = spread.Centre + (spread.Deviation * axes[axis, row]);
            foreach (ref readonly ColumnMixer.Term term in _directions[axis].AsSpan())
            {
                move -= term.Factor * points[term.Column, row];
            }

            foreach (ref readonly ColumnMixer.Term term in _directions[axis].AsSpan())
            {
                points[term.Column, row] += term.Factor * move;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        int rows = points.Rows;
        Span<double> along = stackalloc double[rows], logs = stackalloc double[Layers.Count * rows];
        for (int layer = 0; layer < Layers.Count; layer++)
        {
            logs.Slice(layer * rows, rows).Fill(_constants[layer] - logUnit);
        }

        for (int axis = 0; axis < _directions.Length; axis++)
        {
            points.Project(_directions[axis], along);
            for (int layer = 0; layer < Layers.Count; layer++)
            {
                ref readonly Spread spread = ref _spreads[(layer * _directions.Length) + axis];
                AddQuadratic(along, spread.Quadratic, spread.Linear, logs[(layer * rows)..]);
            }
        }

        for (int layer = 0; layer < Layers.Count; layer++)
        {
            AddExps(logs.Slice(layer * rows, rows), share * Layers.Shares[layer], sums);
        }
    }

    private static ColumnMixer.Term[] Sparse(double[] direction)
    {
        List<ColumnMixer.Term> terms = [];
        for (int column = 0; column < direction.Length; column++)
        {
            if (direction[column] != 0)
            {
                terms.Add(new(column, direction[column]));
            }
        }

        return [.. terms];
    }

    /// <summary>One layer along one axis, with the coefficients of its log density ratio.</summary>
    private readonly record struct Spread(double Centre, double Deviation, double Quadratic, double Linear);
}

using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// A normal density for one curved region of some coordinates: moved along the boundary's normal, and with one variance
/// in all directions across it. It comes in <see cref="Layers"/>.
/// </summary>
internal sealed class RegionComponent : Component
{
    // The broad layer's excess of lateral variance over 1, as a multiple of the sharp layer's.
    private const double LateralSlack = 1.3;

    private readonly ColumnMixer.Term[] _normal;
    private readonly Layer[] _layers;

    /// <param name="normal">A unit vector, with a term for each of the region's coordinates.</param>
    /// <param name="centre">The region's mean along it.</param>
    /// <param name="axial">Its variance along it.</param>
    /// <param name="lateral">Its variance across it.</param>
    public RegionComponent(ColumnMixer.Term[] normal, double centre, double axial, double lateral)
    {
        (_normal, Centre, Axial, Lateral) = (normal, centre, axial, lateral);
        double[] axials = Layers.Variances(axial);
        double widest = Math.Max(1, 1 + (LateralSlack * (lateral - 1)));
        _layers = [new(axials[0], lateral), new(axials[1], Math.Sqrt(lateral * widest)), new(axials[2], widest)];
    }

    public ReadOnlySpan<ColumnMixer.Term> Normal => _normal;

    public double Centre { get; }

    public double Axial { get; }

    public double Lateral { get; }

    public override int Axes => 1;

    public static RegionComponent From(StateReader reader) =>
        new(reader.Terms(), reader.Number(), reader.Number(), reader.Number());

    public override void Write(StateWriter writer)
    {
        writer.Add((int)ComponentKind.Region);
        writer.AddTerms(_normal);
        writer.Add(Centre, Axial, Lateral);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        Layer layer = _layers[Layers.Of(choice)];
        double along = 0, scale = Math.Sqrt(layer.Lateral);
        foreach (ref readonly ColumnMixer.Term term in Normal)
        {
            along += term.Factor * points[term.Column, row];
        }

        double move = Centre + (Math.Sqrt(layer.Axial) * axes[0, row]) - (scale * along);
        foreach (ref readonly ColumnMixer.Term term in Normal)
        {
            points[term.Column, row] = (scale * points[term.Column, row]) + (term.Factor * move);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        int rows = points.Rows;
        Span<double> along = stackalloc double[rows], squares = stackalloc double[rows], logs = stackalloc double[rows];
        points.Project(_normal, along);
        squares.Clear();
        foreach (ref readonly ColumnMixer.Term term in Lateral == 1 ? [] : Normal)
        {
            AddQuadratic(points.Column(term.Column), 1, 0, squares);
        }

        for (int i = 0; i < Layers.Count; i++)
        {
            Layer layer = _layers[i];
            double logDeterminant = layer.LogAxial + ((_normal.Length - 1) * layer.LogLateral);
            logs.Fill(-logUnit - (((Centre * Centre / layer.Axial) + logDeterminant) / 2));
            Vectors.AddTo(logs, (1 - (1 / layer.Lateral)) / 2, squares);
            AddQuadratic(along, ((1 / layer.Lateral) - (1 / layer.Axial)) / 2, Centre / layer.Axial, logs);
            AddExps(logs, share * Layers.Shares[i], sums);
        }
    }

    /// <summary>One layer's variances.</summary>
    private readonly record struct Layer(double Axial, double Lateral)
    {
        public double LogAxial { get; } = Repeatable.Log(Axial);

        public double LogLateral { get; } = Repeatable.Log(Lateral);
    }
}

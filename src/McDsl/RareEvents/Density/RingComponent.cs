using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// A density for a region whose design points form a ring about the origin, as for the length of a vector or a sum of
/// products. In the ring's axes it takes every direction alike at a log-normal radius, in <see cref="Layers"/>.
/// Along the region's other axes it is normal.
/// </summary>
internal sealed class RingComponent : Component
{
    private readonly Axis[] _axes;
    private readonly int _rank;
    private readonly double[] _spreads;
    private readonly double _constant;

    /// <param name="axes">Orthonormal, with the ring's first.</param>
    /// <param name="rank">How many are the ring's.</param>
    /// <param name="spreads">For each layer, the standard deviation of the log radius about 0.</param>
    public RingComponent(Axis[] axes, int rank, double[] spreads)
    {
        (_axes, _rank, _spreads) = (axes, rank, spreads);
        _constant = ShellComponent.LogChiConstant(rank) - Special.LogSqrt2Pi
            - axes.Sum(axis => Repeatable.Log(axis.Scale));
    }

    public override int Axes => 1;

    public static RingComponent From(StateReader reader)
    {
        Axis[] axes =
            reader.List(() => new Axis(reader.Terms(), reader.Number(), reader.Number()), 1, reader.Dimensions);
        return new(axes, reader.Whole(1, axes.Length), reader.Numbers(Layers.Count));
    }

    public override void Write(StateWriter writer)
    {
        writer.Add((int)ComponentKind.Ring);
        writer.AddList(_axes, axis =>
        {
            writer.AddTerms(axis.Direction);
            writer.Add(axis.Centre, axis.Scale);
        });
        writer.Add([_rank, .. _spreads]);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        Span<double> along = stackalloc double[_axes.Length];
        along.Clear();
        for (int i = 0; i < _axes.Length; i++)
        {
            foreach (ref readonly ColumnMixer.Term term in _axes[i].Direction.AsSpan())
            {
                along[i] += term.Factor * points[term.Column, row];
            }
        }

        double stretch = Repeatable.Exp(_spreads[Layers.Of(choice)] * axes[0, row]) / Vectors.Length(along[.._rank]);
        for (int i = 0; i < _axes.Length; i++)
        {
            double move = _axes[i].Centre + (_axes[i].Scale * (i < _rank ? stretch : 1) * along[i]) - along[i];
            foreach (ref readonly ColumnMixer.Term term in _axes[i].Direction.AsSpan())
            {
                points[term.Column, row] += term.Factor * move;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        int rows = points.Rows;
        Span<double> along = stackalloc double[rows], squares = stackalloc double[rows];
        Span<double> common = stackalloc double[rows], logs = stackalloc double[rows];
        squares.Fill(Limits.LeastNormal);
        common.Fill(_constant - logUnit);
        for (int i = 0; i < _axes.Length; i++)
        {
            points.Project(_axes[i].Direction, along);
            AddQuadratic(along, 0.5, 0, common);
            Columns.Line(along, -_axes[i].Centre / _axes[i].Scale, 1 / _axes[i].Scale, along);
            AddQuadratic(along, i < _rank ? 1 : -0.5, 0, i < _rank ? squares : common);
        }

        Columns.Log(squares);
        for (int layer = 0; layer < Layers.Count; layer++)
        {
            double spread = _spreads[layer];
            common.CopyTo(logs);
            AddQuadratic(squares, -1 / (8 * spread * spread), -_rank / 2.0, logs);
            AddExps(logs, share * Layers.Shares[layer] / spread, sums);
        }
    }

    /// <param name="Direction">A unit vector.</param>
    /// <param name="Centre">Of the density along it.</param>
    /// <param name="Scale">The ring's semi-axis, or else a standard deviation.</param>
    internal readonly record struct Axis(ColumnMixer.Term[] Direction, double Centre, double Scale);
}

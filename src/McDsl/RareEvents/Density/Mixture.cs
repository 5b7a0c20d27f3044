using System.Buffers;
using System.Runtime.CompilerServices;
using McDsl.Designs;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>A biasing density in standard normal space, which draws scrambled Sobol points and weighs them.</summary>
internal sealed class Mixture
{
    // Later coordinates of a few thousand Sobol points are correlated in pairs, which a fit would take for a signal.
    private const int SobolDimensions = 32;

    private readonly double[] _starts;
    private readonly int _axes;

    /// <param name="components">With none, it is the standard normal.</param>
    /// <param name="shares">Positive, in any unit.</param>
    /// <param name="logUnit">About minus the event's log probability, which keeps sums of ratios in range.</param>
    public Mixture(Component[] components, double[] shares, double logUnit)
        : this(components, shares, logUnit, 1 / shares.Sum())
    {
    }

    private Mixture(Component[] components, double[] shares, double logUnit, double scale)
    {
        (Components, Shares, LogUnit) = (components, Vectors.Scaled(shares, scale), logUnit);
        _starts = new double[components.Length];
        for (int i = 0; i < components.Length; i++)
        {
            _starts[i] = i == 0 ? 0 : _starts[i - 1] + Shares[i - 1];
            _axes = Math.Max(_axes, components[i].Axes);
        }
    }

    public static Mixture Unbiased { get; } = new([], [], 0);

    public Component[] Components { get; }

    public double[] Shares { get; }

    public double LogUnit { get; }

    public static Mixture Read(StateReader reader)
    {
        Component[] components = reader.List(() => Component.Read(reader));
        (double[] shares, double logUnit) = (reader.Numbers(components.Length), reader.Number());

        // Scaling the shares to add up to 1 again would change their last bits.
        return components.Length == 0 ? Unbiased : new(components, shares, logUnit, scale: 1);
    }

    public void Write(StateWriter writer)
    {
        writer.AddList(Components, component => component.Write(writer));
        writer.Add([.. Shares, LogUnit]);
    }

    /// <summary>Each component's density over the standard normal's at each point, in units of exp(logUnit).</summary>
    [MethodImpl(Lanes.Hot)]
    public static double[][] Ratios(IReadOnlyList<Component> components, List<Point> points, double logUnit)
    {
        int dimensions = points[0].Z.Length, rows = RowsFor(dimensions);
        double[][] ratios = [.. components.Select(_ => new double[points.Count + rows])];
        double[] buffer = ArrayPool<double>.Shared.Rent(dimensions * (rows + Lanes.Count));
        var grid = new Grid(buffer, rows + Lanes.Count, rows, dimensions);
        for (int first = 0; first < points.Count; first += rows)
        {
            for (int row = 0; row < rows; row++)
            {
                grid.Write(row, points[Math.Min(first + row, points.Count - 1)].Z);
            }

            for (int component = 0; component < ratios.Length; component++)
            {
                components[component].AddRatios(grid, logUnit, 1, ratios[component].AsSpan(first, rows));
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return ratios;
    }

    /// <summary>Draws the first points of a replicate, with weights in units of exp(−<see cref="LogUnit"/>).</summary>
    [MethodImpl(Lanes.Hot)]
    public List<Point> Draw(int count, int dimensions, StreamKey key)
    {
        int rows = RowsFor(dimensions);
        List<Point> points = new(count);
        double[] buffer = ArrayPool<double>.Shared.Rent(dimensions * (rows + Lanes.Count));
        var grid = new Grid(buffer, rows + Lanes.Count, rows, dimensions);
        Span<double> weights = stackalloc double[rows];
        while (points.Count < count)
        {
            Fill(grid, key, points.Count, weights);
            Columns.Affine(weights, LogUnit, 1);
            Columns.Exp(weights);
            for (int row = 0; row < rows && points.Count < count; row++)
            {
                double[] z = new double[dimensions];
                grid.Read(row, z);
                points.Add(new(z) { Weight = weights[row] });
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return points;
    }

    /// <summary>
    /// Draws a replicate's points from an index on. The first Sobol coordinate picks the component, and the next ones
    /// run along that component's axes, where the output and the weight change most.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(in Grid points, StreamKey key, long first, Span<double> logWeights)
    {
        int rows = points.Rows, before = Components.Length == 0 ? 0 : 1 + _axes;
        for (int column = 0; column < points.Columns; column++)
        {
            FillNormals(before + column, key, first, points.Column(column));
        }

        logWeights = logWeights[..rows];
        logWeights.Clear();
        if (Components.Length == 0)
        {
            return;
        }

        Span<double> choices = stackalloc double[rows];
        var axes = new Grid(stackalloc double[_axes * rows], rows, rows, _axes);
        SobolPoints.Fill(0, SobolScramble.Of(key.With(0)), first, choices);
        for (int axis = 0; axis < _axes; axis++)
        {
            FillNormals(1 + axis, key, first, axes.Column(axis));
        }

        for (int row = 0; row < rows; row++)
        {
            double choice = choices[row] - Math.Floor(choices[row]);
            int component = Bins.Rank(_starts.AsSpan(1), choice);
            Components[component].Place(points, row, (choice - _starts[component]) / Shares[component], axes);
        }

        for (int component = 0; component < Components.Length; component++)
        {
            Components[component].AddRatios(points, LogUnit, Shares[component], logWeights);
        }

        Columns.Log(logWeights);
        Columns.Affine(logWeights, -LogUnit, -1);
    }

    private static int RowsFor(int dimensions) => dimensions > 100 ? Grid.Step : Grid.MostRows;

    private static void FillNormals(int dimension, StreamKey key, long first, Span<double> column)
    {
        if (dimension < SobolDimensions)
        {
            SobolPoints.Fill(dimension, SobolScramble.Of(key.With(dimension)), first, column);
            StandardNormal.FromTails(column);
            return;
        }

        RandomStream stream = default;
        for (int row = 0; row < column.Length; row += Grid.Step)
        {
            stream.Seed(key.With(dimension), first + row);
            stream.NextNormal(column.Slice(row, Grid.Step));
        }
    }
}

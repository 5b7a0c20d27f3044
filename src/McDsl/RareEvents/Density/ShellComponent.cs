using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>Every direction alike, at a log-normal distance. It serves an event that surrounds the origin.</summary>
internal sealed class ShellComponent : Component
{
    // Keep the log radius and its spread finite for points at the origin.
    private const double LeastRadius = 1e-9;
    private const double RadiusOffset = 0.5;

    private readonly double _centre;
    private readonly double _spread;
    private readonly double _constant;

    public ShellComponent(WeightedSample sample)
    {
        double mean = 0, square = 0;
        for (int i = 0; i < sample.Points.Count; i++)
        {
            double distance = Math.Sqrt(sample.Points[i].Square);
            (mean, square) =
                (mean + (sample.Weights[i] * distance), square + (sample.Weights[i] * distance * distance));
        }

        _centre = Repeatable.Log(mean + LeastRadius);
        _spread = Math.Sqrt((2 * Math.Max(0, square - (mean * mean))) + (1 / (1 + sample.Count)))
            / (mean + RadiusOffset);
        _constant = LogChiConstant(sample.Dimensions) - Special.LogSqrt2Pi - Repeatable.Log(_spread)
            - (_centre * _centre / (2 * _spread * _spread));
    }

    public ShellComponent(StateReader reader) =>
        (_centre, _spread, _constant) = (reader.Number(), reader.Number(), reader.Number());

    public override int Axes => 1;

    public override double FirstShare => TrialShare;

    /// <summary>Of the chi distribution: 2^(d/2 − 1) Γ(d/2), which grows by a factor of d from d to d + 2.</summary>
    public static double LogChiConstant(int dimensions)
    {
        double log = dimensions % 2 == 0 ? 0 : Repeatable.Log(Math.PI / 2) / 2;
        for (int d = dimensions - 2; d > 0; d -= 2)
        {
            log += Repeatable.Log(d);
        }

        return log;
    }

    public override void Write(StateWriter writer) => writer.Add((int)ComponentKind.Shell, _centre, _spread, _constant);

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        double square = 0;
        for (int column = 0; column < points.Columns; column++)
        {
            square += points[column, row] * points[column, row];
        }

        double scale = Repeatable.Exp(_centre + (_spread * axes[0, row])) / Math.Sqrt(square);
        for (int column = 0; column < points.Columns; column++)
        {
            points[column, row] *= scale;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        Span<double> squares = stackalloc double[points.Rows], logs = stackalloc double[points.Rows];
        squares.Fill(Limits.LeastNormal);
        logs.Fill(_constant - logUnit);
        for (int column = 0; column < points.Columns; column++)
        {
            AddQuadratic(points.Column(column), 1, 0, squares);
        }

        Vectors.AddTo(logs, 0.5, squares);
        Columns.Log(squares);
        double precision = 1 / (_spread * _spread);
        AddQuadratic(squares, -precision / 8, ((_centre * precision) - points.Columns) / 2, logs);
        AddExps(logs, share, sums);
    }
}

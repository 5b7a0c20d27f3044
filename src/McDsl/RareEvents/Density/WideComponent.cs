using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// The defensive component (Hesterberg, 1995): a normal density about the origin, wide enough to reach the event in
/// every direction. It bounds the weights, and finds what the search has missed.
/// </summary>
internal sealed class WideComponent(double variance) : Component
{
    /// <summary>No weight is over 25 times what this component alone would give, for about 4 % more variance.</summary>
    public const double DefensiveShare = 0.04;

    private readonly double _deviation = Math.Sqrt(variance);
    private readonly double _logDeviation = Repeatable.Log(variance) / 2;

    public override double FirstShare => TrialShare;

    public override double? LeastShare => DefensiveShare;

    public override void Write(StateWriter writer) => writer.Add((int)ComponentKind.Wide, variance);

    [MethodImpl(Lanes.Hot)]
    public override void Place(in Grid points, int row, double choice, in Grid axes)
    {
        for (int column = 0; column < points.Columns; column++)
        {
            points[column, row] *= _deviation;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void AddRatios(in Grid points, double logUnit, double share, Span<double> sums)
    {
        Span<double> logs = stackalloc double[points.Rows];
        logs.Fill(-logUnit - (points.Columns * _logDeviation));
        for (int column = 0; column < points.Columns; column++)
        {
            AddQuadratic(points.Column(column), (1 - (1 / variance)) / 2, 0, logs);
        }

        AddExps(logs, share, sums);
    }
}

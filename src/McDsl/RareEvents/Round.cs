using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>A pilot run of importance sampling.</summary>
internal sealed class Round
{
    // Earlier rounds came from worse densities, and add more time to a fit than they add effective points.
    private const int PooledRounds = 3;

    [MethodImpl(Lanes.Hot)]
    public Round(Prober prober, Mixture mixture, int size)
    {
        List<Point> points = mixture.Draw(size, prober.Dimensions, prober.Inputs.Key.With(-3).With(prober.Spent));
        double[] outputs = prober.Outputs(points);
        double hit = 0, undefined = 0, signed = 0, total = 0, largest = 0;
        foreach (double output in outputs)
        {
            largest = double.IsFinite(output) && Math.Abs(output) > largest ? Math.Abs(output) : largest;
        }

        for (int i = 0; i < size; i++)
        {
            Point point = points[i];
            if (!double.IsFinite(outputs[i]))
            {
                undefined += point.Weight;
                Undefined = Undefined?.Square <= point.Square ? Undefined : point;
            }
            else if (outputs[i] != 0 && point.Weight * (Math.Abs(outputs[i]) / largest) is > Tiny.Weight and var weight)
            {
                (hit, total) = (hit + point.Weight, total + weight);
                signed += Math.CopySign(weight, outputs[i]);
                (point.Weight, point.Size) = (weight, Math.Abs(outputs[i]));
                Hits.Add(point);
            }
        }

        double squares = 0, unit = Repeatable.Exp(-mixture.LogUnit) / size;
        foreach (Point point in Hits)
        {
            squares += point.Weight / total * (point.Weight / total);
        }

        Effective = Hits.Count == 0 ? 0 : 1 / squares;
        foreach (Point point in Hits)
        {
            point.Weight *= Effective / total;
        }

        (Size, Probability, UndefinedProbability, Value) =
            (size, hit * unit, undefined * unit, signed * unit * largest);
    }

    public int Size { get; }

    /// <summary>
    /// The points whose output is not 0, weighted by their shares of its mean times <see cref="Effective"/>.
    /// </summary>
    public List<Point> Hits { get; } = [];

    /// <summary>How many hits of equal weight they are worth.</summary>
    public double Effective { get; }

    /// <summary>Its estimate of the output's mean.</summary>
    public double Value { get; }

    /// <summary>Its estimate of how often the output is not 0.</summary>
    public double Probability { get; }

    /// <summary>Its estimate of how often the model throws or gives no finite output.</summary>
    public double UndefinedProbability { get; }

    /// <summary>The design point at which the model did so.</summary>
    public Point? Undefined { get; }

    /// <summary>The latest rounds' hits, each round counting as much as it is worth.</summary>
    public static List<Point> Pool(List<Round> rounds) =>
        [.. rounds.TakeLast(PooledRounds).SelectMany(round => round.Hits)];
}

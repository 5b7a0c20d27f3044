using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.RareEvents;

/// <summary>Weighted points to fit a density to. The weights add up to 1.</summary>
internal sealed class Cloud
{
    /// <param name="points">At least one.</param>
    /// <param name="weights">Positive. They are capped as in Ionides, "Truncated importance sampling" (2008).</param>
    /// <param name="worth">1 for independent points.</param>
    [MethodImpl(Lanes.Hot)]
    public Cloud(List<Point> points, double[] weights, double worth)
    {
        double cap = weights.Sum() / Math.Sqrt(weights.Length);
        foreach (ref double weight in weights.AsSpan())
        {
            weight = Math.Min(1, weight / cap);
        }

        (Points, Weights, Worth) = (points, Vectors.Scaled(weights, 1 / weights.Sum()), worth);
        Count = worth / Vectors.Dot(Weights, Weights);
    }

    public List<Point> Points { get; }

    public double[] Weights { get; }

    public double Worth { get; }

    /// <summary>How many independent points of equal weight it is worth.</summary>
    public double Count { get; }

    public int Dimensions => Points[0].Z.Length;

    /// <summary>What a point of a Markov chain is worth beside an independent one.</summary>
    public static double ChainWorth(int dimensions) => Math.Clamp(1.0 / dimensions, 0.1, 0.3);

    public static Cloud Of(List<Point> points, double worth) =>
        new(points, [.. points.Select(point => point.Weight)], worth);
}

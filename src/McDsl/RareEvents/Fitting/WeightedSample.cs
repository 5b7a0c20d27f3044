using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>Weighted points to fit a density to. The weights add up to 1.</summary>
internal sealed class WeightedSample
{
    // A chain's point counts as one over the dimension, as a random walk's does, within these bounds. Higher ones would
    // take more of the chains' noise for a signal. Tuned.
    private const double LeastChainEfficiency = 0.1;
    private const double MostChainEfficiency = 0.3;

    // A point with less responsibility would add to a fit's time, and hardly to its moments.
    private const double LeastResponsibility = 0.01;

    /// <param name="points">At least one.</param>
    /// <param name="weights">Positive. They are capped as in Ionides, "Truncated importance sampling" (2008).</param>
    /// <param name="efficiency">1 for independent points.</param>
    [MethodImpl(Lanes.Hot)]
    public WeightedSample(List<Point> points, double[] weights, double efficiency)
    {
        double cap = weights.Sum() / Math.Sqrt(weights.Length);
        foreach (ref double weight in weights.AsSpan())
        {
            weight = Math.Min(1, weight / cap);
        }

        (Points, Weights, Efficiency) = (points, Vectors.Scaled(weights, 1 / weights.Sum()), efficiency);
        Count = efficiency / Vectors.Dot(Weights, Weights);
    }

    public List<Point> Points { get; }

    public double[] Weights { get; }

    public double Efficiency { get; }

    /// <summary>Its effective sample size.</summary>
    public double Count { get; }

    public int Dimensions => Points[0].Z.Length;

    /// <summary>The effective sample size of one point of a Markov chain.</summary>
    public static double ChainEfficiency(int dimensions) =>
        Math.Clamp(1.0 / dimensions, LeastChainEfficiency, MostChainEfficiency);

    public static WeightedSample Of(List<Point> points, double efficiency) =>
        new(points, [.. points.Select(point => point.Weight)], efficiency);

    /// <summary>The points that a component is responsible for, and their weight.</summary>
    [MethodImpl(Lanes.Hot)]
    public static WeightedSample? Members(
        List<Point> points, double[] ratios, double share, double[] totals, double efficiency, out double mass)
    {
        List<Point> members = new(points.Count / 4);
        List<double> weights = new(points.Count / 4);
        mass = 0;
        for (int i = 0; i < points.Count; i++)
        {
            double responsibility = share * ratios[i] / totals[i], weight = responsibility * points[i].Weight;
            mass += weight;
            if (responsibility > LeastResponsibility && weight > Tiny.Weight)
            {
                members.Add(points[i]);
                weights.Add(weight);
            }
        }

        return members.Count > 0 ? new(members, [.. weights], efficiency) : null;
    }
}

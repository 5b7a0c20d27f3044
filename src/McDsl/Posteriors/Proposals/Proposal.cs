using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// A mixture that resembles the target, with heavier tails. Its terms are each cluster at three widths, and last the
/// inputs' own law, which keeps the target's ratio to it as bounded as the likelihood is.
/// </summary>
internal sealed class Proposal
{
    public const int Widths = 3;

    // Shared equally, so that a small mode is still proposed.
    private const double EvenShare = 0.15;

    // The defensive term: no weight is over 33 times the likelihood, for 3 % of the proposals.
    private const double DefensiveShare = 0.03;

    // A normal law's mass lies in a shell about 1 / √(2d) of its radius thick, and the next width's must touch it.
    private const double ShellGap = 1.4;

    // More for the wide terms gives heavier tails, and fewer acceptances. Tuned.
    private static readonly double[] WidthShares = [0.86, 0.11, 0.03];

    private readonly Gaussian[] _shapes;
    private readonly double[] _weights, _widths, _logHeights;

    /// <param name="clusters">At least one, with weights in any unit.</param>
    /// <param name="priorShare">The weight of the inputs' own law.</param>
    /// <param name="isBare">Whether the clusters stand alone, with no other terms.</param>
    public Proposal(IReadOnlyList<PointCluster> clusters, double priorShare = DefensiveShare, bool isBare = false)
        : this(
            [.. clusters.Select(cluster => cluster.Shape)],
            isBare ? WeightsOf(clusters, [1, 0, 0], 0) : WeightsOf(clusters, WidthShares, priorShare),
            WidthsOf(clusters))
    {
    }

    /// <param name="shapes">One for each cluster.</param>
    /// <param name="weights">One for each term. They sum to 1.</param>
    /// <param name="widths">One for each term.</param>
    public Proposal(Gaussian[] shapes, double[] weights, double[] widths)
    {
        int dimensions = shapes[0].Dimensions;
        (_shapes, _weights, _widths) = ([.. shapes, Gaussian.Standard(dimensions)], weights, widths);
        _logHeights =
        [
            .. weights.Select((weight, term) =>
                Repeatable.Log(weight) - ShapeOf(term).LogVolume - (dimensions * Repeatable.Log(widths[term]))),
        ];
    }

    public int Terms => _weights.Length;

    public int Clusters => _shapes.Length - 1;

    public ReadOnlySpan<double> Weights => _weights;

    public Gaussian ShapeOf(int term) => _shapes[term / Widths];

    /// <summary>The shape of the cluster that best explains the first of some points.</summary>
    public Gaussian NearestShape(Population points)
    {
        var shares = new double[Terms * points.Stride];
        Measure(points, shares, new double[points.Stride]);
        return ShapeOf(Enumerable.Range(0, Terms - 1).MaxBy(term => shares[term * points.Stride]));
    }

    public double WidthOf(int term) => _widths[term];

    /// <summary>
    /// The log of the target's density over its own, up to a constant. Where that weight is high, chains stick.
    /// </summary>
    public double[] LogWeights(Population points, double power = 1, double overallPower = 1) =>
        [.. LogDensities(points).Take(points.Count)
            .Select((log, i) => (overallPower * points.LogTarget(i, power)) - log)];

    /// <summary>One for each row of the points' stride, up to a constant that all proposals share.</summary>
    public double[] LogDensities(Population points)
    {
        var logDensities = new double[points.Stride];
        Measure(points, new double[Terms * points.Stride], logDensities);
        return logDensities;
    }

    /// <summary>Writes each point's log density, up to a constant, and a column for each term's share of it.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Measure(Population points, Span<double> shares, Span<double> logDensities)
    {
        Span<double> distances = logDensities[..points.Rows];
        for (int term = 0; term < _weights.Length; term++)
        {
            if (term % Widths == 0)
            {
                ShapeOf(term).Distances(points, distances);
            }

            double factor = -0.5 / (_widths[term] * _widths[term]);
            Columns.Line(distances, _logHeights[term], factor, shares[(term * points.Stride)..]);
        }

        Softmax.ToShares(shares, points, logDensities);
    }

    private static double[] WeightsOf(IReadOnlyList<PointCluster> clusters, double[] widthShares, double priorShare)
    {
        double total = clusters.Sum(cluster => cluster.Weight);
        double Share(PointCluster cluster) => ((1 - EvenShare) * cluster.Weight / total) + (EvenShare / clusters.Count);
        return
        [
            .. clusters.SelectMany(cluster => widthShares.Select(share => (1 - priorShare) * share * Share(cluster))),
            priorShare,
        ];
    }

    private static double[] WidthsOf(IReadOnlyList<PointCluster> clusters)
    {
        double step = 1 + (ShellGap / Math.Sqrt(clusters[0].Shape.Dimensions));
        double[] widths = [1, step, step * step * Math.Sqrt(step)];
        return [.. clusters.SelectMany(_ => widths), 1];
    }
}

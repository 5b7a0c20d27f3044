using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Gives the peaks' normal laws their weights beside the clusters that are fitted to the population. In many dimensions
/// they are far nearer to a normal mode than a fit to some hundred points is; for other shapes they are of little use.
/// </summary>
internal static class PeakTerms
{
    private const int Iterations = 12;

    // In mean log density. A term that gains less is not worth the time that it adds to every step.
    private const double LeastGain = 0.02;

    // Several peaks share the weight of so many points equally. Those of a bent ridge reach its tips, where chains
    // would otherwise stick; and the more points a fit has, the further it reaches by itself.
    private const double SpreadPoints = 32;
    private const double MostSpread = 0.25;

    // The fitted clusters keep some weight, since they may improve.
    private const double LeastFitted = 0.05;

    /// <summary>
    /// Whether the peaks' normal laws, weighed by their masses, match the posterior's density at some of its points
    /// better than a fit could. A fit to n points errs in log density with a variance of about d² / 2n.
    /// </summary>
    public static bool AreExact(Peak[] peaks, Population points)
    {
        if (peaks.Length == 0)
        {
            return false;
        }

        double[][] squares = Array.ConvertAll(peaks, peak => peak.Distances(points));
        double Error(int i) =>
            points.LogTarget(i, 1) - peaks.Index().Max(k => k.Item.Height - (squares[k.Index][i] / 2));
        double variance = Enumerable.Range(0, points.Count).Select(Error).Average(error => error * error);
        return variance < Math.Min(1, 0.5 * points.Dimensions * points.Dimensions / points.Count);
    }

    /// <summary>Each peak's share of their masses by Laplace's approximation.</summary>
    public static double[] Shares(Peak[] peaks)
    {
        double greatest = peaks.Max(peak => peak.LogMass);
        double[] masses = Array.ConvertAll(peaks, peak => Repeatable.Exp(peak.LogMass - greatest));
        double total = masses.Sum();
        return Array.ConvertAll(masses, mass => mass / total);
    }

    /// <summary>The terms for peaks that are exact, where the fitted clusters weigh 1 in all.</summary>
    public static PointCluster[] ByMass(Peak[] peaks) =>
        [.. peaks.Zip(Shares(peaks), (peak, share) => peak.Cluster(share / LeastFitted))];

    /// <summary>
    /// The terms with the weights that make some points likeliest, by expectation-maximisation. Several peaks are all
    /// kept, since the members may leave a mode by chance.
    /// </summary>
    public static PointCluster[] ByLikelihood(Peak[] peaks, Proposal fitted, Population points)
    {
        if (peaks.Length == 0)
        {
            return [];
        }

        Proposal[] parts = [.. peaks.Select(peak => new Proposal([peak.Cluster(1)])), fitted];
        double[][] logs = Array.ConvertAll(parts, part => part.LogDensities(points));
        double[] weights = [.. logs.Select(_ => 1.0 / logs.Length)];
        double[] shares = new double[logs.Length * points.Stride], mixed = new double[points.Stride];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            for (int k = 0; k < logs.Length; k++)
            {
                Columns.Line(logs[k], Repeatable.Log(weights[k]), 1, shares.AsSpan(k * points.Stride));
            }

            Softmax.ToShares(shares, points, mixed);
            weights = [.. weights.Select((_, k) => Mean(shares.AsSpan(k * points.Stride, points.Count)))];
        }

        bool gains = Mean(mixed.AsSpan(0, points.Count)) - Mean(logs[^1].AsSpan(0, points.Count)) > LeastGain;
        double unit = gains ? 1 / Math.Max(weights[^1], LeastFitted) : 0;
        double spread = peaks.Length > 1 ? Math.Min(SpreadPoints / points.Count, MostSpread) / peaks.Length : 0;
        return gains || peaks is not [{ IsLost: false }]
            ? [.. peaks.Zip(weights, (peak, weight) => peak.Cluster((weight * unit) + spread))]
            : [];
    }

    private static double Mean(ReadOnlySpan<double> values) => SampleMoments.Of(values, out _).Mean;
}

using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Fits a mixture of normal laws to weighted points, by expectation-maximisation from the mixture of the stage before.
/// Clusters are split and dropped while that improves a penalised likelihood, so modes and bends get their own.
/// </summary>
/// <param name="points">The points.</param>
/// <param name="weights">One for each row of their stride. They sum to 1.</param>
/// <param name="effectiveSize">How many independent points they are worth.</param>
internal sealed class MixtureFit(Population points, double[] weights, double effectiveSize)
{
    private const int MostClusters = 12;

    // Akaike's penalty is 1 for each parameter. This is a little higher, with some parameters added, which gives fewer
    // clusters. Tuned.
    private const double Penalty = 1.25;
    private const int ExtraParameters = 3;

    // A cluster with less than this share of one point is empty. One of fewer effective points is not split.
    private const double EmptyShare = 0.05;
    private const int FewestToSplit = 8;

    // Keeps the log finite where a cluster has all of a point.
    private const double JustOverOne = 1 + 1e-12;

    private readonly double[] _terms = new double[points.Stride], _logDensities = new double[points.Stride];

    public PointCluster[] Improve(IEnumerable<PointCluster> start)
    {
        Fit fit = Iterate([.. start.Select(cluster => cluster with { Before = cluster.Shape })], 2);
        while (fit.Clusters.Length > 1 && Iterate(WithoutLeastUseful(fit), 3) is var fewer && fewer.Score > fit.Score)
        {
            fit = fewer;
        }

        for (int round = 0; round < 3; round++)
        {
            List<PointCluster> parts = [];
            for (int k = 0; k < fit.Clusters.Length; k++)
            {
                bool hasRoom = parts.Count + fit.Clusters.Length - k < MostClusters;
                parts.AddRange(hasRoom ? Split(fit, k) : [fit.Clusters[k]]);
            }

            if (parts.Count == fit.Clusters.Length || Iterate([.. parts], 2) is var more && more.Score <= fit.Score)
            {
                break;
            }

            fit = more;
        }

        return Update(fit, Shrinkage.Denoise);
    }

    private Fit Iterate(PointCluster[] clusters, int iterations)
    {
        Fit fit = Assign(clusters);
        for (int i = 0; i < (clusters.Length == 1 ? 1 : iterations); i++)
        {
            fit = Assign(Update(fit, Shrinkage.Blend));
        }

        return fit;
    }

    /// <summary>Shares each point among the clusters.</summary>
    private Fit Assign(PointCluster[] clusters)
    {
        var fit = new Fit(clusters, new double[clusters.Length * points.Stride]);
        double penalty = 0, total = clusters.Sum(cluster => cluster.Weight);
        for (int k = 0; k < clusters.Length; k++)
        {
            (double weight, Gaussian shape, _) = clusters[k];
            Span<double> column = fit.SharesOf(k)[..points.Rows];
            shape.Distances(points, column);
            Columns.Line(column, Repeatable.Log(weight / total) - shape.LogVolume, -0.5, column);
            penalty += Penalty * (shape.Parameters + ExtraParameters);
        }

        Softmax.ToShares(fit.Shares, points, _logDensities);
        return fit with { Score = (effectiveSize * PowerSums.Products(weights, 0, _logDensities, 0)) - penalty };
    }

    private PointCluster[] Update(Fit fit, Func<Gaussian, Gaussian, double, Gaussian> shrink)
    {
        List<PointCluster> clusters = [];
        var own = new double[points.Stride];
        for (int k = 0; k < fit.Clusters.Length; k++)
        {
            if (WeightsOf(fit, k, own) is var mass && mass * points.Count > EmptyShare)
            {
                Gaussian before = fit.Clusters[k].Before;
                clusters.Add(new(mass, shrink(Measure(own, before), before, mass * effectiveSize), before));
            }
        }

        return [.. clusters];
    }

    /// <summary>Writes the points' weights within one cluster, and returns its share of the whole.</summary>
    private double WeightsOf(Fit fit, int cluster, double[] own)
    {
        double mass = PowerSums.Products(weights, 0, fit.SharesOf(cluster), 0);
        Rows.Multiply(weights, fit.SharesOf(cluster), own);
        Columns.Line(own, 0, 1 / mass, own);
        return mass;
    }

    /// <summary>The points' mean, which is near that of the shape before, and their covariance.</summary>
    private Gaussian Measure(double[] own, Gaussian before)
    {
        double[] near = before.Mean, mean = new double[near.Length];
        for (int i = 0; i < mean.Length; i++)
        {
            mean[i] = near[i] + PowerSums.Products(own, 0, points.Padded(i), near[i]);
        }

        int row = -1;
        return before.With(mean, (i, j) =>
        {
            if (i != row)
            {
                Rows.Deviations(points.Padded(row = i), mean[i], 1, own, _terms);
                Rows.Multiply(own, _terms, _terms);
            }

            return PowerSums.Products(_terms, 0, points.Padded(j), mean[j]);
        });
    }

    private PointCluster[] WithoutLeastUseful(Fit fit)
    {
        double Loss(int k)
        {
            Columns.Line(fit.SharesOf(k), JustOverOne, -1, _terms);
            Columns.Log(_terms);
            return -PowerSums.Products(weights, 0, _terms, 0);
        }

        int least = Enumerable.Range(0, fit.Clusters.Length).MinBy(Loss);
        return [.. fit.Clusters.Where((_, k) => k != least)];
    }

    /// <summary>Gives two clusters if they fit one's points better, and else that one.</summary>
    private PointCluster[] Split(Fit fit, int k)
    {
        (PointCluster whole, double[] own) = (fit.Clusters[k], new double[points.Stride]);
        double count = effectiveSize * WeightsOf(fit, k, own);
        if (count < FewestToSplit)
        {
            return [whole];
        }

        var halves = new Fit([whole, whole], new double[2 * points.Stride]);
        ClusterSplit.Mark(points, own, whole.Shape, halves.SharesOf(0));
        Columns.Line(halves.SharesOf(0), 1, -1, halves.SharesOf(1));
        var part = new MixtureFit(points, own, count);
        halves = part.Iterate(part.Update(halves, Shrinkage.Blend), 3);
        return halves.Clusters.Length == 2 && halves.Score > part.Assign([whole]).Score
            ? [.. halves.Clusters.Select(half => half with { Weight = half.Weight * whole.Weight })]
            : [whole];
    }

    private readonly record struct Fit(PointCluster[] Clusters, double[] Shares, double Score = 0)
    {
        public Span<double> SharesOf(int cluster) =>
            Shares.AsSpan(cluster * (Shares.Length / Clusters.Length), Shares.Length / Clusters.Length);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Fits a <see cref="GaussianPart"/> by its moments. An error e in the mean multiplies the weights' variance by
/// exp(e²), which is ruinous in many dimensions, so it changes only what the points show to be more than noise.
/// </summary>
internal static class GaussianFit
{
    private const int MostForFullRank = 3;
    private const int MostForCovariance = 64;

    public static GaussianPart Of(Cloud cloud, GaussianPart prior)
    {
        if (cloud.Count < 3)
        {
            return prior;
        }

        (double[] average, double[] variances) = Moments(cloud);
        double[] mean = cloud.Dimensions <= MostForFullRank ? average : Shrink(average, variances, cloud.Count, prior);
        List<double[]> basis = [];
        foreach (double[] direction in Directions(cloud, mean, average, variances).Take(GaussianPart.MostAxes))
        {
            Vectors.Extend(basis, direction);
        }

        List<(double[] Direction, double Variance)> axes = [];
        double trust = cloud.Count / (cloud.Count + basis.Count + 1);
        foreach ((double[] mix, double variance) in PrincipalAxes(Covariance(cloud, average, basis)))
        {
            double[] direction = new double[cloud.Dimensions];
            for (int i = 0; i < mix.Length; i++)
            {
                Vectors.AddTo(direction, mix[i], basis[i]);
            }

            // A thin region is believed more with each point, however thin it is.
            double floor = (1 - trust) * Math.Min(1, (0.1 * (1 - trust)) + (4 * Math.Abs(variance)));
            axes.Add((direction, (trust * Math.Max(0, variance)) + floor));
        }

        return new(mean, axes) { IsTangent = prior.IsTangent };
    }

    [MethodImpl(Lanes.Hot)]
    private static (double[] Average, double[] Variances) Moments(Cloud cloud)
    {
        double[] average = new double[cloud.Dimensions], variances = new double[cloud.Dimensions];
        for (int i = 0; i < cloud.Points.Count; i++)
        {
            (double[] z, double weight) = (cloud.Points[i].Z, cloud.Weights[i]);
            for (int column = 0; column < z.Length; column++)
            {
                average[column] += weight * z[column];
                variances[column] += weight * z[column] * z[column];
            }
        }

        return (average,
            [.. variances.Select((square, column) => Math.Max(0, square - (average[column] * average[column])))]);
    }

    /// <summary>
    /// Moves the prior mean along itself, then by the coordinates that stand out (Donoho and Johnstone, 1994), and by
    /// what James and Stein's rule leaves of the rest.
    /// </summary>
    private static double[] Shrink(double[] average, double[] variances, double count, GaussianPart prior)
    {
        int dimensions = average.Length;
        double[] mean =
            Vectors.Scaled(prior.Mean, prior.Square > 0 ? Vectors.Dot(average, prior.Mean) / prior.Square : 0);
        double[] rest = new double[dimensions];
        double threshold = (2 * Repeatable.Log(dimensions)) + 5, noise = 0;
        for (int column = 0; column < dimensions; column++)
        {
            double change = average[column] - mean[column], variance = (variances[column] + (1 / count)) / count;
            if (change * change > threshold * Math.Max(variance, 1 / count))
            {
                mean[column] = average[column];
            }
            else
            {
                (rest[column], noise) = (change, noise + variance);
            }
        }

        noise *= 1 + (2 * Math.Sqrt(2.0 / dimensions));
        double signal = Vectors.Dot(rest, rest);
        Vectors.AddTo(mean, signal > noise ? 1 - (noise / signal) : 0, rest);
        return mean;
    }

    /// <summary>The mean's direction, and then those whose variance is clearly not 1.</summary>
    private static IEnumerable<double[]> Directions(Cloud cloud, double[] mean, double[] average, double[] variances)
    {
        int dimensions = cloud.Dimensions;
        IEnumerable<double[]> Units(IEnumerable<int> columns) =>
            columns.Select(column => Vectors.Unit(dimensions, column));
        if (dimensions <= MostForFullRank)
        {
            return Units(Enumerable.Range(0, dimensions));
        }

        if (dimensions <= MostForCovariance && cloud.Count >= 4 * dimensions)
        {
            // Noise alone spreads the eigenvalues' roots by this much (Marchenko and Pastur, 1967).
            double edge = (Math.Sqrt(dimensions) + 2) / Math.Sqrt(cloud.Count);
            return PrincipalAxes(Covariance(cloud, average, null))
                .Where(axis => Math.Abs(Math.Sqrt(Math.Abs(axis.Variance)) - 1) > Math.Max(0.08, edge))
                .OrderByDescending(axis => Oddness(axis.Variance)).Select(axis => axis.Direction).Prepend(mean);
        }

        double least = Math.Max(0.1, 2 * ((2 * Repeatable.Log(dimensions)) + 5) / cloud.Count);
        return Units(Enumerable.Range(0, cloud.Count < 10 ? 0 : dimensions)
            .Where(column => Oddness(variances[column]) > 2 * least)
            .OrderByDescending(column => Oddness(variances[column]))).Prepend(mean);
    }

    /// <summary>The unit eigenvectors of a covariance with their values, least first. It spoils the matrix.</summary>
    private static IEnumerable<(double[] Direction, double Variance)> PrincipalAxes(double[][] covariance)
    {
        double[][] directions = [.. covariance.Select((_, i) => Vectors.Unit(covariance.Length, i))];
        Eigen.Diagonalize(covariance, directions, negligible: 2e-6);
        return directions.Select((direction, i) => (direction, Variance: covariance[i][i]))
            .OrderBy(axis => axis.Variance);
    }

    /// <summary>Close to (variance − 1)² near 1.</summary>
    private static double Oddness(double variance) => 2 * (variance - 1 - Repeatable.Log(Math.Max(variance, 1e-12)));

    /// <summary>In a basis, or with none in the coordinates themselves.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double[][] Covariance(Cloud cloud, double[] average, List<double[]>? basis)
    {
        int size = basis?.Count ?? cloud.Dimensions;
        double[][] matrix = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        double[] centre = basis is null ? average : [.. basis.Select(unit => Vectors.Dot(unit, average))];
        double[] offsets = new double[size];
        for (int i = 0; i < cloud.Points.Count; i++)
        {
            double[] z = cloud.Points[i].Z;
            for (int j = 0; j < size; j++)
            {
                offsets[j] = (basis is null ? z[j] : Vectors.Dot(basis[j], z)) - centre[j];
            }

            for (int j = 0; j < size; j++)
            {
                Vectors.AddTo(matrix[j], cloud.Weights[i] * offsets[j], offsets);
            }
        }

        return matrix;
    }
}

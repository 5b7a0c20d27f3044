using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Fits a <see cref="GaussianComponent"/> by its moments. An error e in the mean multiplies the weights' variance by
/// exp(e²), which is ruinous in many dimensions, so it changes only what the points show to be more than noise.
/// </summary>
internal static class GaussianFit
{
    private const int MostForFullRank = 3;
    private const int MostForCovariance = 64;

    // Added to the universal threshold 2 log d. A lower one lets more noise into the mean. Tuned.
    private const double ThresholdMargin = 5;

    // The least departures from 1 that earn an axis, however many the points: of a deviation, and of half a divergence.
    // Each axis adds to the cost of every draw. Tuned.
    private const double LeastDeviationChange = 0.08;
    private const double LeastDivergence = 0.1;

    // Few points underestimate a variance, so it is shrunk toward a multiple of itself plus a floor. Tuned.
    private const double PriorVarianceFloor = 0.1;
    private const double PriorVarianceFactor = 4;

    // What is left between axes, and a variance that stands for 0 in a logarithm. They only bound rounding.
    private const double NegligibleCorrelation = 2e-6;
    private const double LeastVariance = 1e-12;

    public static GaussianComponent Of(WeightedSample sample, GaussianComponent prior)
    {
        if (sample.Count < 3)
        {
            return prior;
        }

        (double[] average, double[] variances) = Moments(sample);
        double[] mean =
            sample.Dimensions <= MostForFullRank ? average : Shrink(average, variances, sample.Count, prior);
        List<double[]> basis = [];
        foreach (double[] direction in Directions(sample, mean, average, variances).Take(GaussianComponent.MostAxes))
        {
            Vectors.Extend(basis, direction);
        }

        List<(double[] Direction, double Variance)> axes = [];
        double trust = sample.Count / (sample.Count + basis.Count + 1);
        foreach ((double[] mix, double variance) in PrincipalAxes(Covariance(sample, average, basis)))
        {
            double[] direction = new double[sample.Dimensions];
            for (int i = 0; i < mix.Length; i++)
            {
                Vectors.AddTo(direction, mix[i], basis[i]);
            }

            // A thin region is believed more with each point, however thin it is.
            double floor = (1 - trust)
                * Math.Min(1, (PriorVarianceFloor * (1 - trust)) + (PriorVarianceFactor * Math.Abs(variance)));
            axes.Add((direction, (trust * Math.Max(0, variance)) + floor));
        }

        return new(mean, axes) { IsTangent = prior.IsTangent };
    }

    [MethodImpl(Lanes.Hot)]
    private static (double[] Average, double[] Variances) Moments(WeightedSample sample)
    {
        double[] average = new double[sample.Dimensions], variances = new double[sample.Dimensions];
        for (int i = 0; i < sample.Points.Count; i++)
        {
            (double[] z, double weight) = (sample.Points[i].Z, sample.Weights[i]);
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
    private static double[] Shrink(double[] average, double[] variances, double count, GaussianComponent prior)
    {
        int dimensions = average.Length;
        double[] mean =
            Vectors.Scaled(prior.Mean, prior.Square > 0 ? Vectors.Dot(average, prior.Mean) / prior.Square : 0);
        double[] rest = new double[dimensions];
        double threshold = (2 * Repeatable.Log(dimensions)) + ThresholdMargin, noise = 0;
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
    private static IEnumerable<double[]> Directions(
        WeightedSample sample, double[] mean, double[] average, double[] variances)
    {
        int dimensions = sample.Dimensions;
        IEnumerable<double[]> Units(IEnumerable<int> columns) =>
            columns.Select(column => Vectors.Unit(dimensions, column));
        if (dimensions <= MostForFullRank)
        {
            return Units(Enumerable.Range(0, dimensions));
        }

        if (dimensions <= MostForCovariance && sample.Count >= 4 * dimensions)
        {
            // Noise alone spreads the eigenvalues' roots by this much (Marchenko and Pastur, 1967).
            double edge = (Math.Sqrt(dimensions) + 2) / Math.Sqrt(sample.Count);
            return PrincipalAxes(Covariance(sample, average, null))
                .Where(axis => Math.Abs(Math.Sqrt(Math.Abs(axis.Variance)) - 1) > Math.Max(LeastDeviationChange, edge))
                .OrderByDescending(axis => Divergence(axis.Variance)).Select(axis => axis.Direction).Prepend(mean);
        }

        double least =
            Math.Max(LeastDivergence, 2 * ((2 * Repeatable.Log(dimensions)) + ThresholdMargin) / sample.Count);
        return Units(Enumerable.Range(0, sample.Count < 10 ? 0 : dimensions)
            .Where(column => Divergence(variances[column]) > 2 * least)
            .OrderByDescending(column => Divergence(variances[column]))).Prepend(mean);
    }

    /// <summary>The unit eigenvectors of a covariance with their values, least first. It spoils the matrix.</summary>
    private static IEnumerable<(double[] Direction, double Variance)> PrincipalAxes(double[][] covariance)
    {
        double[][] directions = [.. covariance.Select((_, i) => Vectors.Unit(covariance.Length, i))];
        Eigen.Diagonalize(covariance, directions, negligible: NegligibleCorrelation);
        return directions.Select((direction, i) => (direction, Variance: covariance[i][i]))
            .OrderBy(axis => axis.Variance);
    }

    /// <summary>Four times the Kullback-Leibler divergence from the standard normal: about (variance − 1)².</summary>
    private static double Divergence(double variance) =>
        2 * (variance - 1 - Repeatable.Log(Math.Max(variance, LeastVariance)));

    /// <summary>In a basis, or with none in the coordinates themselves.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double[][] Covariance(WeightedSample sample, double[] average, List<double[]>? basis)
    {
        int size = basis?.Count ?? sample.Dimensions;
        double[][] matrix = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        double[] centre = basis is null ? average : [.. basis.Select(unit => Vectors.Dot(unit, average))];
        double[] offsets = new double[size];
        for (int i = 0; i < sample.Points.Count; i++)
        {
            double[] z = sample.Points[i].Z;
            for (int j = 0; j < size; j++)
            {
                offsets[j] = (basis is null ? z[j] : Vectors.Dot(basis[j], z)) - centre[j];
            }

            for (int j = 0; j < size; j++)
            {
                Vectors.AddTo(matrix[j], sample.Weights[i] * offsets[j], offsets);
            }
        }

        return matrix;
    }
}

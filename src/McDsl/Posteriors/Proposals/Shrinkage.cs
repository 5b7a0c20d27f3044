using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>Steadies the covariance of a few points with the shape that their cluster had before.</summary>
internal static class Shrinkage
{
    /// <summary>What may be left between principal axes. It changes a variance by its square.</summary>
    public const double HarmlessCorrelation = 1e-3;

    // The shape before counts as one point, and as this many more for each dimension. More is steadier, and lags.
    // Tuned.
    private const double PriorPointsPerDimension = 0.5;

    // One more point of this relative variance, so that a lone point gets a sixth of its cluster's deviation.
    private const double PriorSize = 0.05;

    /// <summary>A quick blend, which has full rank however few the points are.</summary>
    public static Gaussian Blend(Gaussian seen, Gaussian before, double count)
    {
        // A factor that has overflowed, as one of release 0.1.0 may, gives NaN, which Math.Min would pass on.
        double size = double.MinNumber(1, Size(before.SizeOf(seen), count));
        double intensity = 1 / (1 + (count / (1 + (PriorPointsPerDimension * seen.Dimensions))));
        return seen.With(seen.Mean, (i, j) => ((1 - intensity) * seen[i, j]) + (intensity * size * before[i, j]));
    }

    /// <summary>
    /// In the units of the shape before, chance spreads the eigenvalues over (1 ± √(d / n))²: the Marchenko-Pastur law.
    /// A change within that range is taken in part, so that noise averages out over the stages. One beyond it is real.
    /// </summary>
    public static Gaussian Denoise(Gaussian seen, Gaussian before, double count)
    {
        int dimensions = seen.Dimensions;
        if (seen.IsDiagonal || count < 2 * dimensions)
        {
            return Blend(seen, before, count);
        }

        (double[][] matrix, double[][] axes) = before.Whiten(seen);
        Eigen.Diagonalize(matrix, axes, HarmlessCorrelation);
        double[] variances = [.. matrix.Select((row, i) => row[i])], sorted = [.. variances.Order()];
        double ratio = dimensions / count, taken = 1 / (1 + (dimensions * ratio / 4));
        double size = Size((sorted[(dimensions - 1) / 2] + sorted[dimensions / 2]) / 2 / (1 - (ratio / 3)), count);
        (double least, double most) = (1 + ratio - (2 * Math.Sqrt(ratio)), 1 + ratio + (2 * Math.Sqrt(ratio)));
        foreach (ref double variance in variances.AsSpan())
        {
            double chance = Math.Clamp(variance / size, least, most);
            variance = Math.Max(
                variance / chance * (1 + (taken * (chance - 1))), Math.Min(1, size) * ratio * ratio / 2);
        }

        return seen.With(seen.Mean, (i, j) =>
        {
            double sum = 0;
            for (int k = 0; k < dimensions; k++)
            {
                sum += variances[k] * axes[k][i] * axes[k][j];
            }

            return sum;
        });
    }

    private static double Size(double seen, double count) => ((count * seen) + PriorSize) / (count + 1);
}

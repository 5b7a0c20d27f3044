using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Finds where a cluster is best cut in two: across a coordinate or across its longest axis, whichever looks most like
/// two points. By Pearson's inequality, kurtosis − skewness² is least, at 1, for just those.
/// </summary>
internal static class ClusterSplit
{
    private const int PowerIterations = 8;

    /// <summary>Writes 1 for the points on one side, and 0 for the rest. The weights sum to 1.</summary>
    public static void Mark(Population points, double[] weights, Gaussian shape, Span<double> marks)
    {
        double[] places = new double[points.Stride], squares = [.. places], terms = [.. places];
        double least = double.PositiveInfinity;
        for (int axis = 0; axis < points.Dimensions + (shape.IsDiagonal ? 0 : 1); axis++)
        {
            Project(points, shape, axis, places);
            Rows.Multiply(places, places, squares);
            Rows.Multiply(weights, squares, terms);
            double variance = PowerSums.Products(weights, 0, squares, 0);
            double middle = PowerSums.Products(terms, 0, places, 0) / variance / 2;
            double excess = (PowerSums.Products(terms, 0, squares, 0) / variance - (4 * middle * middle)) / variance;
            if (excess < least)
            {
                least = excess;
                for (int i = 0; i < places.Length; i++)
                {
                    marks[i] = places[i] > middle ? 1 : 0;
                }
            }
        }
    }

    private static void Project(Population points, Gaussian shape, int axis, double[] places)
    {
        if (axis < points.Dimensions)
        {
            Columns.Line(points.Padded(axis), -shape.Mean[axis], 1, places);
            return;
        }

        double[] direction = LongestAxis(shape);
        Array.Fill(places, -direction.Zip(shape.Mean, (along, mean) => along * mean).Sum());
        for (int j = 0; j < direction.Length; j++)
        {
            Rows.Combine(places, 1, points.Padded(j), direction[j]);
        }
    }

    /// <summary>
    /// That of the correlation matrix, so that no coordinate's unit matters; as factors for the scores.
    /// </summary>
    private static double[] LongestAxis(Gaussian shape)
    {
        int dimensions = shape.Dimensions;
        double[] factors = [.. Enumerable.Range(0, dimensions).Select(i => (1.0 + i) / Math.Sqrt(shape[i, i]))];
        for (int iteration = 0; iteration < PowerIterations; iteration++)
        {
            var next = new double[dimensions];
            for (int i = 0; i < dimensions; i++)
            {
                for (int j = 0; j < dimensions; j++)
                {
                    next[i] += shape[Math.Max(i, j), Math.Min(i, j)] * factors[j] / shape[i, i];
                }
            }

            factors = next;
        }

        return factors;
    }
}

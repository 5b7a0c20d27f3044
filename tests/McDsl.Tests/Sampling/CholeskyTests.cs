using McDsl.Model;

namespace McDsl.Tests;

/// <summary>The factor must have the bits of the plain method, one pivot at a time, which fixed the streams.</summary>
public class CholeskyTests
{
    private static readonly Dictionary<string, Func<int, int, double>> Entries = new()
    {
        ["dense"] = (i, j) => i == j ? 1 : 0.3 + (0.002 * Math.Sin(i * j)),
        ["banded"] = (i, j) => i == j ? 1 : i - j < 3 ? 0.2 : 0,
        ["reordered"] = (i, j) => Math.Pow(0.9995, i - j),
        ["singular"] = (i, j) => Math.Exp(-0.02 * (i - j) * (i - j)),
        ["indefinite"] = (i, j) => i == j ? 1 : -0.011,
    };

    public static double[,] Matrix(int size, Func<int, int, double> lowerEntry)
    {
        var matrix = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = lowerEntry(i, j);
            }
        }

        return matrix;
    }

    [Theory]
    [InlineData("dense", 0)]
    [InlineData("banded", 0)]
    [InlineData("reordered", 0)]
    [InlineData("reordered", 70)]
    [InlineData("singular", 0)]
    [InlineData("indefinite", 0)]
    public void PanelsChangeNoBit(string kind, int leading)
    {
        // One object for all sizes, since a run keeps it.
        var factor = new PivotedCholesky();
        foreach (int size in new[] { 1, 5, 201, 64, 65, 130, 0 })
        {
            double[,] matrix = Matrix(size, Entries[kind]);
            factor.Reset(size);
            for (int i = 0; i < size * size; i++)
            {
                factor[i / size, i % size] = matrix[i / size, i % size];
            }

            int culprit = factor.Factor(Math.Min(leading, size));
            List<int> pivots = FactorPlainly(matrix, Math.Min(leading, size));
            Assert.Equal(kind == "indefinite" && size > 100, culprit >= 0);
            Assert.Equal(pivots, factor.Order[..factor.Rank]);
            Assert.Empty(
                from row in Enumerable.Range(0, size)
                from column in Enumerable.Range(0, Math.Min(row + 1, pivots.Count))
                where matrix[factor.Order[row], pivots[column]] != factor.Lower(row, column)
                select (size, row, column));
        }
    }

    [Fact]
    public void FactoringObeysCancellation()
    {
        var factor = new PivotedCholesky();
        factor.Reset(200);
        Assert.Throws<OperationCanceledException>(() => factor.Factor(0, new CancellationToken(canceled: true)));
        Assert.InRange(factor.Rank, 0, 64);
    }

    private static List<int> FactorPlainly(double[,] matrix, int leading)
    {
        List<int> left = [.. Enumerable.Range(0, matrix.GetLength(0))], pivots = [];
        int? Choose(IEnumerable<int> among) =>
            among.Select(i => matrix[i, i]).DefaultIfEmpty().Max() is > 1e-13 and var best
                ? among.First(i => matrix[i, i] >= 0.01 * best)
                : null;
        while ((Choose(left.Take(leading - pivots.Count)) ?? Choose(left)) is { } pivot)
        {
            left.Remove(pivot);
            pivots.Add(pivot);
            matrix[pivot, pivot] = Math.Sqrt(matrix[pivot, pivot]);
            left.ForEach(i => matrix[i, pivot] /= matrix[pivot, pivot]);
            left.ForEach(i => left.ForEach(j => matrix[i, j] -= matrix[i, pivot] * matrix[j, pivot]));
        }

        return pivots;
    }
}

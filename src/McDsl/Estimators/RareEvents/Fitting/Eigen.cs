using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Estimators.RareEvents;

/// <summary>
/// Jacobi's method for a small symmetric matrix. It is our own because Math.NET's bits depend on which provider the
/// process has chosen.
/// </summary>
internal static class Eigen
{
    private const int MostSweeps = 12;

    /// <summary>Gives the unit eigenvectors with their values, least first. It spoils the matrix.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (double[] Direction, double Variance)[] Of(double[][] matrix)
    {
        int size = matrix.Length;
        double[][] vectors = [.. Enumerable.Range(0, size).Select(i => Unit(size, i))];
        bool turned = true;
        for (int sweep = 0; sweep < MostSweeps && turned; sweep++)
        {
            turned = false;
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                {
                    if (Math.Abs(matrix[p][q]) > 1e-6 * (Math.Abs(matrix[p][p]) + Math.Abs(matrix[q][q])))
                    {
                        Annul(matrix, vectors, p, q);
                        turned = true;
                    }
                }
            }
        }

        return [.. vectors.Select((vector, i) => (vector, matrix[i][i])).OrderBy(pair => pair.Item2)];
    }

    public static double[] Unit(int size, int coordinate)
    {
        double[] unit = new double[size];
        unit[coordinate] = 1;
        return unit;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Annul(double[][] matrix, double[][] vectors, int p, int q)
    {
        double theta = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
        double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt((theta * theta) + 1));
        double cosine = 1 / Math.Sqrt((tangent * tangent) + 1), sine = tangent * cosine;
        void Turn(ref double x, ref double y) => (x, y) = ((cosine * x) - (sine * y), (sine * x) + (cosine * y));
        for (int i = 0; i < matrix.Length; i++)
        {
            Turn(ref matrix[p][i], ref matrix[q][i]);
            Turn(ref vectors[p][i], ref vectors[q][i]);
        }

        foreach (double[] row in matrix)
        {
            Turn(ref row[p], ref row[q]);
        }
    }
}

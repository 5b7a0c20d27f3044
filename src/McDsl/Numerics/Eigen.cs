using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>
/// The eigenvectors of a small symmetric matrix, by cyclic Jacobi rotations. It is our own because Math.NET's bits
/// depend on which provider the process has chosen.
/// </summary>
internal static class Eigen
{
    // Convergence is quadratic, so a few sweeps usually end it.
    private const int MostSweeps = 12;

    /// <summary>Leaves the eigenvalues on the diagonal.</summary>
    /// <param name="matrix">Given whole.</param>
    /// <param name="rows">Rotated along with it. The unit vectors become the eigenvectors.</param>
    /// <param name="negligible">The greatest correlation that may be left.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Diagonalize(double[][] matrix, double[][] rows, double negligible)
    {
        bool hasRotated = true;
        for (int sweep = 0; sweep < MostSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int p = 0; p < matrix.Length; p++)
            {
                for (int q = p + 1; q < matrix.Length; q++)
                {
                    (double pp, double qq, double pq) = (matrix[p][p], matrix[q][q], matrix[p][q]);
                    if (pq * pq > negligible * negligible * Math.Abs(pp * qq))
                    {
                        double ratio = (qq - pp) / (2 * pq);
                        double tangent = Math.CopySign(1, ratio) / (Math.Abs(ratio) + Math.Sqrt((ratio * ratio) + 1));
                        Rotate(matrix[p], matrix[q], tangent);
                        Rotate(rows[p], rows[q], tangent);
                        (matrix[p][p], matrix[q][q]) = (pp - (tangent * pq), qq + (tangent * pq));
                        (matrix[p][q], matrix[q][p], hasRotated) = (0, 0, true);
                        for (int k = 0; k < matrix.Length; k++)
                        {
                            (matrix[k][p], matrix[k][q]) = (matrix[p][k], matrix[q][k]);
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Rotate(double[] x, double[] y, double tangent)
    {
        double cosine = 1 / Math.Sqrt((tangent * tangent) + 1), sine = tangent * cosine;
        for (int k = 0; k < x.Length; k++)
        {
            (x[k], y[k]) = ((cosine * x[k]) - (sine * y[k]), (sine * x[k]) + (cosine * y[k]));
        }
    }
}

using System.Runtime.CompilerServices;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Posteriors;

/// <summary>Normalises terms that are held as logs, so that none overflows.</summary>
internal static class Softmax
{
    /// <summary>
    /// Takes columns of logs of terms, laid out as those of some points. Replaces each by the term's share of its row's
    /// sum, and writes the logs of those sums.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToShares(Span<double> terms, Population points, Span<double> logSums)
    {
        int stride = points.Stride;
        for (int row = 0; row < points.Rows; row += Vector<double>.Count)
        {
            Vector<double> greatest = Vector.Create(double.MinValue), sum = default;
            for (int place = row; place < terms.Length; place += stride)
            {
                greatest = Vector.Max(greatest, Vector.Create<double>(terms[place..]));
            }

            for (int place = row; place < terms.Length; place += stride)
            {
                // The floor keeps the exponential on its quick path, and products of shares normal.
                Vector<double> log =
                    Vector.Max(Vector.Create<double>(terms[place..]) - greatest, Vector.Create(-300.0));
                Vector<double> term = VectorMath.Exp(log);
                term.CopyTo(terms[place..]);
                sum += term;
            }

            Vector<double> factor = Vector<double>.One / sum;
            for (int place = row; place < terms.Length; place += stride)
            {
                (Vector.Create<double>(terms[place..]) * factor).CopyTo(terms[place..]);
            }

            (greatest + VectorMath.Log(sum)).CopyTo(logSums[row..]);
        }
    }
}

using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>Coordinates of the scrambled Sobol sequence, in Gray-code order, from any index on.</summary>
internal static class SobolPoints
{
    /// <summary>Writes one coordinate of consecutive points, as signed tails.</summary>
    /// <param name="dimension">From 0.</param>
    /// <param name="scramble">The same for every point of a replicate.</param>
    /// <param name="first">The first point's index, a multiple of <see cref="Lanes.Count"/>.</param>
    /// <param name="points">Whole granules.</param>
    public static void Fill(int dimension, in SobolScramble scramble, long first, Span<double> points)
    {
        if (Lanes.Wide)
        {
            Vector512Sobol.Fill(SobolDirections.Of(dimension), scramble, first, points);
        }
        else
        {
            VectorSobol.Fill(SobolDirections.Of(dimension), scramble, first, points);
        }
    }
}

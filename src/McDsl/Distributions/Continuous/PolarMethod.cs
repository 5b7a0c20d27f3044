using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Normal draws by the polar method of Marsaglia and Bray (1964): a point (u, v) uniform in the unit disc, at squared
/// radius s, gives the two normals (u, v) √(−2 ln s / s).
/// </summary>
internal static class PolarMethod
{
    [MethodImpl(Lanes.Hot)]
    public static void Draw(ref RandomStream stream, Span<double> values, double mean, double deviation)
    {
        Span<double> factors = stackalloc double[Kernels.Run];
        Span<double> candidates = stackalloc double[2 * Lanes.Granule];
        for (int start = 0; start < values.Length; start += Kernels.Run)
        {
            Span<double> run = values.Slice(start, Math.Min(Kernels.Run, values.Length - start));
            for (int i = 0; i < run.Length; i += Lanes.Granule)
            {
                FillGranule(ref stream, candidates, run.Slice(i, Lanes.Granule), factors.Slice(i, Lanes.Granule));
            }

            Kernels.Map(default(Factor), factors[..run.Length]);
            for (int i = 0; i < run.Length; i++)
            {
                run[i] = mean + (deviation * run[i] * factors[i]);
            }
        }
    }

    /// <summary>Spare candidates are dropped, so that draws do not depend on how a column is cut.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void FillGranule(
        ref RandomStream stream, Span<double> candidates, Span<double> points, Span<double> squares)
    {
        for (int filled = 0; filled < points.Length;)
        {
            stream.NextUniform(candidates, -1, 2);
            for (int i = 0; i < candidates.Length && filled < points.Length; i += 2)
            {
                double u = candidates[i], v = candidates[i + 1], square = (u * u) + (v * v);
                (points[filled], points[filled + 1]) = (u, v);
                squares[filled] = squares[filled + 1] = square;
                filled += Unsafe.BitCast<bool, byte>(square < 1) * 2;
            }
        }
    }

    private readonly struct Factor : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T> => T.Sqrt(T.Log(x) * -2.0 / x);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// One piece of a <see cref="QuantileTable"/>: a polynomial through ten Chebyshev points, ends included, so that
/// neighbours meet. It is kept if its last two Chebyshev coefficients are under what a relative change of 1e-10 in the
/// tail would do to the quantile. They overstate the error, usually a hundredfold.
/// </summary>
internal struct QuantilePiece
{
    public const int Unfitted = 0, Fitted = -1, Exact = -2;

    private const int Degree = 9;

    /// <summary>A place off the Chebyshev points. A staircase can make both coefficients 0, but misses here.</summary>
    private const ulong CheckPlace = 0x9E37_79B9_7F4A_7C15;

    /// <summary>cos(kπ / Degree) over a whole turn.</summary>
    private static readonly double[] Cosines =
        [.. Enumerable.Range(0, 2 * Degree).Select(k => double.CosPi((double)k / Degree))];

    /// <summary>One of the constants, or the index of the first of this piece's halves.</summary>
    public int State;

    private Coefficients _c;

    /// <summary>If not 0, the quantile is this times the exponential of the polynomial.</summary>
    public double Factor { get; private set; }

    /// <summary>The polynomial at a place in the piece, as a 64-bit fraction of its width.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly double At(ulong place)
    {
        double s = (long)(place ^ (1UL << 63)) * (1.0 / (1UL << 63)), square = s * s;
        double odd = Fma(Fma(Fma(Fma(_c[9], square, _c[7]), square, _c[5]), square, _c[3]), square, _c[1]);
        double even = Fma(Fma(Fma(_c[8], square, _c[6]), square, _c[4]), square, _c[2]);
        return Fma(Fma(even, s, odd), s, _c[0]);

        [MethodImpl(Lanes.Inline)]
        static double Fma(double a, double b, double c) => Math.FusedMultiplyAdd(a, b, c);
    }

    public bool TryFit(Func<double, double> quantile, bool upper, double from, double to)
    {
        // The last value is the check.
        Span<double> ys = stackalloc double[Degree + 2];
        for (int k = 0; k < ys.Length; k++)
        {
            double share = k <= Degree ? (1 + Cosines[k]) / 2 : Math.ScaleB(CheckPlace, -64);
            double tail = Tails.Signed(ScalarMath.Exp(-(from + ((to - from) * share))));
            ys[k] = Math.Clamp(quantile(upper ? -tail : tail), double.MinValue, double.MaxValue);
        }

        // A quantile that grows like a power of the tail is nearly a straight line as a logarithm.
        double growth = ys[0] / ys[Degree], relative = 1e-11 * Math.Min(to, 10) / (to - from);
        bool steep = double.IsNormal(ys[0]) && double.IsNormal(ys[Degree])
            && growth is (> 1e-200 and < 0.8) or (> 1.25 and < 1e200);
        return (steep && TryFit(ys, logarithmic: true, relative)) || TryFit(ys, logarithmic: false, relative);
    }

    private bool TryFit(ReadOnlySpan<double> quantiles, bool logarithmic, double relative)
    {
        double origin = quantiles[Degree], size = Math.Max(Math.Abs(origin), Math.Abs(quantiles[0]));
        double rounding = logarithmic ? 2e-15 : (2e-15 * size) + Limits.LeastNormal;
        Span<double> ys = stackalloc double[quantiles.Length];
        for (int k = 0; k < ys.Length; k++)
        {
            ys[k] = logarithmic ? ScalarMath.Log(quantiles[k] / origin) : quantiles[k] - origin;
        }

        Span<double> series = stackalloc double[Degree + 1];
        ToChebyshev(ys, series);
        double tolerance = (Math.Abs(ys[0]) * relative) + rounding;
        if (!double.IsFinite(tolerance) || !(Math.Abs(series[Degree]) + Math.Abs(series[Degree - 1]) <= tolerance))
        {
            return false;
        }

        SetPowers(series);
        bool passes = Math.Abs(At(CheckPlace) - ys[^1]) <= 2 * tolerance;
        Factor = logarithmic ? origin : 0;
        _c[0] += logarithmic ? 0 : origin;
        return passes;
    }

    private static void ToChebyshev(ReadOnlySpan<double> values, Span<double> series)
    {
        for (int j = 0; j <= Degree; j++)
        {
            double sum = 0;
            for (int k = 0; k <= Degree; k++)
            {
                sum += values[k] * Cosines[j * k % (2 * Degree)] / (k % Degree == 0 ? 2 : 1);
            }

            series[j] = sum / (j % Degree == 0 ? Degree : Degree / 2.0);
        }
    }

    /// <summary>Converts to powers of s. Each sweep takes out a factor s by T(n) = 2s T(n − 1) − T(n − 2).</summary>
    private void SetPowers(Span<double> series)
    {
        for (int done = 0; done < Degree - 1; done++)
        {
            for (int j = Degree; j >= done + 2; j--)
            {
                series[j - 2] -= series[j];
                series[j] *= 2;
            }
        }

        series.CopyTo(_c);
    }

    [InlineArray(Degree + 1)]
    private struct Coefficients
    {
        private double _element;
    }
}

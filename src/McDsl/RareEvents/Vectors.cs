using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Arithmetic for the search. One different bit would send it another way, so each is the same everywhere.
/// </summary>
internal static class Vectors
{
    // A unit vector with no more than this outside a basis is taken to lie in it.
    private const double LeastResidual = 1e-6;

    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        (double sum, int i) = (0, 0);
        if (x.Length >= 8)
        {
            (sum, i) = (DotOfFours(x, y), x.Length & -4);
        }

        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of x to y.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddTo(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        int i = 0;
        for (; i <= y.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.Create<double>(y[i..]) + (Vector.Create(x[i..]) * factor)).CopyTo(y[i..]);
        }

        for (; i < y.Length; i++)
        {
            y[i] += x[i] * factor;
        }
    }

    public static double[] Scaled(ReadOnlySpan<double> x, double factor)
    {
        double[] result = new double[x.Length];
        AddTo(result, factor, x);
        return result;
    }

    public static double[] Unit(int size, int coordinate)
    {
        double[] unit = new double[size];
        unit[coordinate] = 1;
        return unit;
    }

    /// <summary>A copy with one coordinate changed by a step.</summary>
    public static double[] Moved(double[] x, int coordinate, double step)
    {
        double[] result = [.. x];
        result[coordinate] += step;
        return result;
    }

    /// <summary>Gram and Schmidt's step, taken twice so that rounding leaves the basis orthonormal.</summary>
    public static void Extend(List<double[]> basis, double[] direction)
    {
        double[] rest = [.. direction];
        for (int pass = 0; pass < 2; pass++)
        {
            basis.ForEach(unit => AddTo(rest, -Dot(rest, unit), unit));
        }

        if (Length(rest) is > LeastResidual and var length)
        {
            basis.Add(Scaled(rest, 1 / length));
        }
    }

    public static double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double SquaredDistance(double[] x, double[] y) => Dot(x, x) + Dot(y, y) - (2 * Dot(x, y));

    /// <summary>
    /// The distance from the origin of a half-space with this log probability, or 0 if it holds the origin.
    /// </summary>
    public static double Score(double logProbability) =>
        StandardNormal.UpperQuantile(Math.Clamp(Repeatable.Exp(logProbability), Tiny.Probability, 0.5));

    [MethodImpl(Lanes.Hot)]
    private static double DotOfFours(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector256<double>> xs = MemoryMarshal.Cast<double, Vector256<double>>(x);
        ReadOnlySpan<Vector256<double>> ys = MemoryMarshal.Cast<double, Vector256<double>>(y[..x.Length]);
        Vector256<double> sums = default;
        for (int i = 0; i < xs.Length; i++)
        {
            sums += xs[i] * ys[i];
        }

        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }
}

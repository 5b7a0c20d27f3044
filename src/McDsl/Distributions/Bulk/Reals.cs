using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Distributions;

/// <summary>Pieces that the laws' vector formulas share.</summary>
internal static class Reals
{
    [MethodImpl(Lanes.Inline)]
    public static T AtLeast<T>(T x, T least)
        where T : struct, IReals<T> => T.Select(x < least, least, x);

    [MethodImpl(Lanes.Inline)]
    public static T AtMost<T>(T x, T most)
        where T : struct, IReals<T> => T.Select(x > most, most, x);

    /// <summary>ln(1 + x) for finite x ≥ −1: the logarithm of the rounded sum, corrected to first order.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Log1P<T>(T x)
        where T : struct, IReals<T>
    {
        T sum = x + 1.0;
        return T.Log(sum) + ((x - (sum - 1.0)) / AtLeast(sum, Special.LeastNormal));
    }

    /// <summary>ln P(X ≤ x) at the x that a signed tail stands for. Negate the tail to get ln P(X &gt; x).</summary>
    [MethodImpl(Lanes.Inline)]
    public static T LogCdf<T>(T tail)
        where T : struct, IReals<T>
    {
        // Where 1 + tail is rounded it is at least 1/2, and dividing the remainder by it would change under one ulp.
        T upper = tail < 0.0, sum = tail + 1.0;
        return T.Log(T.Select(upper, sum, tail)) + (upper & (tail - (sum - 1.0)));
    }

    /// <summary>ln(x^exponent) from ln x, where 0^0 is 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T LogPower<T>(T log, double exponent)
        where T : struct, IReals<T> => AtLeast(log, exponent == 0 ? 0 : double.NegativeInfinity) * exponent;

    /// <summary>ln(1 + z²), without overflow.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Log1PSquare<T>(T z)
        where T : struct, IReals<T>
    {
        T size = AtMost(T.Abs(z), double.MaxValue), huge = size > 1e100;
        return Log1P(T.Select(huge, size, size * size)) * T.Select(huge, 2.0, 1.0);
    }

    /// <summary>A ratio of polynomials of one degree, with their coefficients in pairs from the highest power.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Rational<T>(T x, ReadOnlySpan<double> pairs)
        where T : struct, IReals<T>
    {
        T top = pairs[0], bottom = pairs[1];
        for (int i = 2; i < pairs.Length - 1; i += 2)
        {
            top = T.Fma(top, x, pairs[i]);
            bottom = T.Fma(bottom, x, pairs[i + 1]);
        }

        return top / bottom;
    }
}

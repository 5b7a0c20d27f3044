using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>Pieces that the laws' vector formulas share.</summary>
internal static class Reals
{
    /// <summary>ln(1 + x) for finite x &gt; −1: the logarithm of the rounded sum, corrected to first order.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Log1P<T>(T x)
        where T : struct, IReals<T>
    {
        T sum = x + 1.0;
        return T.Log(sum) + ((x - (sum - 1.0)) / sum);
    }

    /// <summary>ln(x^exponent) from ln x, where 0^0 is 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T LogPower<T>(T log, double exponent)
        where T : struct, IReals<T> => T.AtLeast(log, exponent == 0 ? 0 : double.NegativeInfinity) * exponent;

    /// <summary>
    /// ln(x / pivot), given x − pivot too. It is accurate relative to itself near the pivot, where a large shape
    /// multiplies it, and holds where the ratio is out of range.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static T LogRatio<T>(T x, T excess, double inversePivot, double logPivot)
        where T : struct, IReals<T>
    {
        T ratio = x * inversePivot, extreme = (ratio < 1e-300) | (ratio > 1e300);
        T rounding = (T.Abs(ratio - 1.0) < 0.5) & T.Fma(excess, inversePivot, 1.0 - ratio);
        return T.Log(T.Select(extreme, x, ratio)) + (rounding - (extreme & logPivot));
    }

    /// <summary>ln(1 + z²), without overflow.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Log1PSquare<T>(T z)
        where T : struct, IReals<T>
    {
        T size = T.AtMost(T.Abs(z), double.MaxValue), huge = size > 1e100;
        T log = Log1P(T.Select(huge, size, size * size));
        return log + (huge & log);
    }
}

namespace McDsl.Distributions;

/// <summary>
/// A vector of doubles of any width, so that a law states its formulas once, in its own file.
/// A comparison gives a mask.
/// </summary>
internal interface IReals<T>
    where T : struct, IReals<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator <(T a, T b);

    static abstract T operator >(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract bool Any(T mask);

    static abstract T Equal(T a, T b);

    static abstract T Select(T mask, T whenSet, T whenClear);

    /// <summary>a b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>The greater of the two, or NaN if x is.</summary>
    static abstract T AtLeast(T x, T least);

    /// <summary>The lesser of the two, or NaN if x is.</summary>
    static abstract T AtMost(T x, T most);

    static abstract T Abs(T x);

    /// <summary>x with its sign flipped where <paramref name="sign"/> is negative.</summary>
    static abstract T TimesSign(T x, T sign);

    static abstract T Floor(T x);

    static abstract T Sqrt(T x);

    static abstract T Exp(T x);

    static abstract T Log(T x);

    /// <summary>
    /// A ratio of polynomials of one degree, with their coefficients in pairs from the highest power.
    /// </summary>
    static abstract T Rational(T x, ReadOnlySpan<double> pairs);
}

using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. <see cref="Overflows"/> for each lane, as a mask.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Vector512Overflows
{
    /// <summary>Where an exact result is beyond the range of an <see langword="int"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> OfInt(Vector512<long> exact) =>
        ~Vector512.Equals<long>(exact, Vector512Operators.Wrap(exact)).As<long, double>();

    /// <summary>Where a + b wraps.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> OfSum(Vector512<long> a, Vector512<long> b) =>
        Vector512.IsNegative((a ^ (a + b)) & (b ^ (a + b))).As<long, double>();

    /// <summary>Where a − b wraps.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> OfDifference(Vector512<long> a, Vector512<long> b) =>
        Vector512.IsNegative((a ^ b) & (a ^ (a - b))).As<long, double>();

    /// <summary>
    /// Where a × b wraps. That moves it by a multiple of 2^64 from the product of doubles, which otherwise is within
    /// 2^13 of it.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> OfProduct(Vector512<long> a, Vector512<long> b)
    {
        Vector512<double> rounded = Vector512.ConvertToDouble(a) * Vector512.ConvertToDouble(b);
        Vector512<double> gap = Vector512.Abs(rounded - Vector512.ConvertToDouble(a * b));
        return Vector512.GreaterThan<double>(gap, Vector512.Create((double)(1L << 62)));
    }
}

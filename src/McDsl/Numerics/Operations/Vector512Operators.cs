using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. C# operators and conversions that have no vector instruction, with C#'s exact results. An
/// <see langword="int"/> is held sign-extended in a 64-bit lane, so it lines up with doubles and masks.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Vector512Operators
{
    // Adding 1.5 × 2^52 to a small whole number leaves it in the low bits. AVX2 has no 64-bit conversions.
    private const double Magic = 6755399441055744;

    /// <summary>Wraps a result around to an <see langword="int"/>, as unchecked arithmetic does.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Wrap(Vector512<long> x) =>
        ((x + Vector512.Create(1L << 31)) & Vector512.Create(0xFFFFFFFFL)) - Vector512.Create(1L << 31);

    /// <summary>Falls back if an active lane is no <see langword="int"/>, where checked arithmetic throws.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Checked(Vector512<long> x, Vector512<double> active)
    {
        Vector512<long> wrapped = Wrap(x);
        Vector512Lanes.FallBackIfAny((wrapped ^ x).As<long, double>() & active);
        return wrapped;
    }

    /// <summary>Converts from <see langword="int"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> ToDouble(Vector512<long> x) =>
        (x + Vector512.Create(Magic).As<double, long>()).As<long, double>() - Vector512.Create(Magic);

    /// <summary>Converts whole numbers below 2^51.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> FromWhole(Vector512<double> x) =>
        (x + Vector512.Create(Magic)).As<double, long>() - Vector512.Create(Magic).As<double, long>();

    /// <summary>The cast to <see langword="int"/>: it truncates and saturates, and NaN gives 0.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> ToInt32(Vector512<double> x)
    {
        x &= Vector512.Equals<double>(x, x);
        x = Vector512.MaxNative(x, Vector512.Create((double)int.MinValue));
        return FromWhole(Vector512.Truncate(Vector512.MinNative(x, Vector512.Create((double)int.MaxValue))));
    }

    /// <summary>The checked cast to <see langword="int"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> ToInt32Checked(Vector512<double> x, Vector512<double> active)
    {
        Vector512<long> result = ToInt32(x);
        Vector512Lanes.FallBackIfAny(~Vector512.Equals<double>(ToDouble(result), Vector512.Truncate(x)) & active);
        return result;
    }

    /// <summary>Divides <see langword="int"/>s. A quotient of doubles is never rounded across a whole number.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Divide(Vector512<long> x, Vector512<long> y, Vector512<double> active)
    {
        Vector512<double> quotient = ToDouble(x) / ToDouble(y);

        // Division by zero, and int.MinValue / -1, throw.
        Vector512<double> fits = Vector512Lanes.Both(
            Vector512.LessThanOrEqual<double>(quotient, Vector512.Create((double)int.MaxValue)),
            Vector512.GreaterThanOrEqual<double>(quotient, Vector512.Create((double)int.MinValue)));
        Vector512Lanes.FallBackIfAny(~fits & active);
        return FromWhole(Vector512.Truncate(quotient & fits));
    }

    /// <summary>The remainder of <see langword="int"/>s.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Remainder(Vector512<long> x, Vector512<long> y, Vector512<double> active) =>
        x - (Divide(x, y, active) * y);

    /// <summary>The remainder of doubles, which is exact and has the sign of <paramref name="x"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Remainder(Vector512<double> x, Vector512<double> y)
    {
        Vector512<double> a = Vector512.Abs(x), b = Vector512.Abs(y), quotient = Vector512.Floor(a / b);

        // Rounding can make the quotient one too large. The fused product is exact either way.
        Vector512<double> rest = Vector512.FusedMultiplyAdd(-quotient, b, a);
        rest += b & Vector512.LessThan<double>(rest, Vector512<double>.Zero);
        Vector512<double> ordinary = Vector512Lanes.Both(
            Vector512.LessThan<double>(quotient, Vector512.Create((double)(1L << 52))),
            Vector512.LessThan<double>(b, Vector512.Create(double.PositiveInfinity)));
        return Vector512Lanes.Any(~ordinary) ? RemainderOfLanes(x, y) : rest | (x & Vector512.Create(-0.0));
    }

    /// <summary><see cref="Math.Sign(double)"/>, which throws on NaN.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Sign(Vector512<double> x, Vector512<double> active)
    {
        Vector512Lanes.FallBackIfAny(~Vector512.Equals<double>(x, x) & active);
        return Vector512.LessThan<double>(x, Vector512<double>.Zero).As<double, long>()
            - Vector512.GreaterThan<double>(x, Vector512<double>.Zero).As<double, long>();
    }

    /// <summary><see cref="Math.Sign(long)"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> Sign(Vector512<long> x) =>
        Vector512.LessThan<long>(x, Vector512<long>.Zero) - Vector512.GreaterThan<long>(x, Vector512<long>.Zero);

    /// <summary><see cref="Math.Abs(long)"/>, which throws on the least <see langword="long"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<long> AbsOfLong(Vector512<long> x, Vector512<double> active)
    {
        Vector512<long> overflows = Vector512.Equals<long>(x, Vector512.Create(long.MinValue));
        Vector512Lanes.FallBackIfAny(overflows.As<long, double>() & active);
        return Vector512.Abs(x);
    }

    /// <summary><see cref="Math.Clamp(double, double, double)"/>, which throws if the bounds are reversed.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<T> Clamp<T>(Vector512<T> x, Vector512<T> min, Vector512<T> max, Vector512<double> active)
    {
        Vector512Lanes.FallBackIfAny(Vector512.GreaterThan<T>(min, max).As<T, double>() & active);
        Vector512<T> capped = Vector512.ConditionalSelect(Vector512.GreaterThan<T>(x, max), max, x);
        return Vector512.ConditionalSelect(Vector512.LessThan<T>(x, min), min, capped);
    }

    /// <summary>
    /// <see cref="double.MinNumber"/>. With AVX-512, .NET 10.0.12 gets its own vector form wrong where one operand is
    /// the constant −0.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> MinNumber(Vector512<double> x, Vector512<double> y) =>
        Vector512.Min(NumberOr(x, y), NumberOr(y, x));

    /// <summary>Likewise <see cref="double.MaxNumber"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> MaxNumber(Vector512<double> x, Vector512<double> y) =>
        Vector512.Max(NumberOr(x, y), NumberOr(y, x));

    /// <summary><see cref="double.Lerp"/>, fused as it is on every processor that has the instruction.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Lerp(Vector512<double> from, Vector512<double> to, Vector512<double> amount) =>
        Vector512.FusedMultiplyAdd(from, Vector512<double>.One - amount, to * amount);

    /// <summary><see cref="Math.Round(double, int, MidpointRounding)"/>, given 10 to the number of digits.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Round(Vector512<double> x, double power, bool awayFromZero)
    {
        Vector512<double> scaled = x * power;
        Vector512<double> justUnderHalf = Vector512.Create(0.49999999999999994) | (x & Vector512.Create(-0.0));
        Vector512<double> whole = awayFromZero ? Vector512.Truncate(scaled + justUnderHalf) : Vector512.Round(scaled);
        Vector512<double> hasDigits = Vector512.LessThan<double>(Vector512.Abs(x), Vector512.Create(1e16));
        return Vector512.ConditionalSelect(hasDigits, whole / power, x);
    }

    /// <summary><see cref="Math.Log(double, double)"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Log(Vector512<double> x, Vector512<double> newBase)
    {
        Vector512<double> one = Vector512<double>.One, logBase = Vector512Math.Log(newBase);
        Vector512<double> extreme =
            Vector512.Equals<double>(Vector512.Abs(logBase), Vector512.Create(double.PositiveInfinity));
        Vector512<double> undefined =
            Vector512.Equals<double>(newBase, one) | Vector512Lanes.Both(extreme, ~Vector512.Equals<double>(x, one));
        return (Vector512Math.Log(x) / logBase) | undefined;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> NumberOr(Vector512<double> x, Vector512<double> other) =>
        Vector512.ConditionalSelect(Vector512.IsNaN(x), other, x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector512<double> RemainderOfLanes(Vector512<double> x, Vector512<double> y)
    {
        Vector512<double> result = default;
        for (int lane = 0; lane < Vector512<double>.Count; lane++)
        {
            Vector512Lanes.Lane(ref result, lane) = x[lane] % y[lane];
        }

        return result;
    }
}

using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    /// <summary>Below this, asinh x and atanh x round to x.</summary>
    private const double NearlyLinear = 1.0 / (1 << 27);

    /// <summary>Above this, asinh x and acosh x round to log 2x.</summary>
    private const double NearlyLogarithmic = 1 << 26;

    /// <summary>The hyperbolic sine of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Sinh(V value) => HalfSumOfExps(value, -1) ^ (value & Create(-0.0));

    /// <summary>The hyperbolic cosine of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Cosh(V value) => HalfSumOfExps(value, 1);

    /// <summary>The hyperbolic tangent of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Tanh(V value)
    {
        // The addition formula at n ln 2 / 2, whose tanh is (1 - 2^-n) / (1 + 2^-n). Both sums are exact up to n = 52.
        // Past that, r leaves the polynomial's interval, but matters only to the last bit.
        V r = MinNative(Create(19.25), Abs(value));
        V rounded = MinNative(
            Create(Bits.Rounder + 52), FusedMultiplyAdd(r, Create(2 * Log2OfE), Create(Bits.Rounder)));
        V n = rounded - Create(Bits.Rounder);
        V plus = (V.One.As<double, ulong>() - (rounded.As<double, ulong>() << 52)).As<ulong, double>();
        V minus = V.One - plus;
        plus += V.One;
        r = FusedMultiplyAdd(n, Create(-Ln2 / 2), r);

        V z = r * r, low = n * Create(-Ln2Low / 2);
        low = FusedMultiplyAdd(TanhTail(z, z * z), r * z, FusedMultiplyAdd(-z, low, low));
        V tanh = r + low;
        low += r - tanh;

        V top = FusedMultiplyAdd(plus, tanh, minus), bottom = FusedMultiplyAdd(minus, tanh, plus);
        return Divide(
            top,
            FusedMultiplyAdd(plus, low, FusedMultiplyAdd(plus, tanh, minus - top)),
            bottom,
            FusedMultiplyAdd(minus, low, FusedMultiplyAdd(minus, tanh, plus - bottom))) ^ (value & Create(-0.0));
    }

    /// <summary>The inverse hyperbolic sine of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Asinh(V d)
    {
        V x = Abs(d), square = FusedMultiplyAdd(x, x, V.One), root = Bits.Sqrt(square), sum = root + x;
        V low = RootCorrection(root, FusedMultiplyAdd(-root, root, square) + FusedMultiplyAdd(x, x, V.One - square));
        V log = LogOfSumWithRoot(x, sum, root - sum + x + low);
        return ConditionalSelect(LessThan<double>(x, Create(NearlyLinear)), x, log) ^ (d & Create(-0.0));
    }

    /// <summary>The inverse hyperbolic cosine of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Acosh(V d)
    {
        // The bound gives every argument below 1 the root of a negative number.
        V x = MaxNative(Create(0.5), d), square = x * x;
        V root = Bits.Sqrt(FusedMultiplyAdd(x, x, Create(-1.0))), sum = x + root;
        V low = RootCorrection(root, FusedMultiplyAdd(-root, root, square - V.One) + FusedMultiplyAdd(x, x, -square));
        return LogOfSumWithRoot(x, sum, x - sum + root + low);
    }

    /// <summary>The inverse hyperbolic tangent of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Atanh(V d)
    {
        // Half the logarithm of (1 + x) / (1 - x), corrected for the three roundings in that ratio.
        V x = Abs(d), top = V.One + x, bottom = V.One - x, ratio = top / bottom;
        V low = FusedMultiplyAdd(-ratio, bottom, top) + (V.One - top + x);
        low = FusedMultiplyAdd(ratio, bottom - V.One + x, low) / top;
        V log = CorrectedLog(ratio, V.Zero, low & LessThan<double>(x, V.One)) * Create(0.5);
        return ConditionalSelect(LessThan<double>(x, Create(NearlyLinear)), x, log) ^ (d & Create(-0.0));
    }

    /// <summary>(e^|x| + sign e^-|x|) / 2, by the addition formula at n ln 2, which does not cancel near 0.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V HalfSumOfExps(V x, double sign)
    {
        V low = MinNative(Create(711.0), Abs(x));
        V rounded = FusedMultiplyAdd(low, Create(Log2OfE), Create(Bits.Rounder)), n = rounded - Create(Bits.Rounder);
        low = FusedMultiplyAdd(n, Create(-Ln2), low);
        V r = FusedMultiplyAdd(n, Create(-Ln2Low), low), z = r * r, square = z * z;
        low = FusedMultiplyAdd(n, Create(-Ln2Low), low - r);

        // The result is 2^(n - 1) (a cosh r + b sinh r), with a and b = 1 ± sign 4^-n.
        rounded = MinNative(Create(Bits.Rounder + 60), rounded);
        V lesser = (Create(sign).As<double, ulong>() - (rounded.As<double, ulong>() << 53)).As<ulong, double>();
        V a = V.One + lesser, b = V.One - lesser, head = FusedMultiplyAdd(b, r, a);
        low = FusedMultiplyAdd(SinhTail(z, square), r * z, low);
        low = FusedMultiplyAdd(b, low, FusedMultiplyAdd(b, r, a - head) + (V.One - a + lesser));
        head += FusedMultiplyAdd(CoshTail(z, square), a * z, low);
        return Bits.Scale(head, n - V.One);
    }

    /// <summary>log(sum + low), where the sum is x + √(x² ± 1), which may have overflowed.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V LogOfSumWithRoot(V x, V sum, V low)
    {
        V large = GreaterThanOrEqual<double>(x, Create(NearlyLogarithmic));
        return CorrectedLog(ConditionalSelect(large, x, sum), large & V.One, AndNot(low / sum, large));
    }
}

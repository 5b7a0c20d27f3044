using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    private const double TwoThirds = 0.6666666666666666, TwoThirdsLow = 3.700743415417188e-17;

    /// <summary>A size of y log x beyond which x^y is surely 0 or ∞, and up to which its exponent can be applied.</summary>
    private const double PowLogLimit = 1000;

    /// <summary>Each lane of <paramref name="x"/> raised to that lane of <paramref name="y"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Pow(V x, V y)
    {
        V log = PreciseLog(Abs(x), out V low), product = y * log;
        V power = PreciseExp(product, FusedMultiplyAdd(y, low, FusedMultiplyAdd(y, log, -product)));

        // A base that is not positive makes the bound unreachable.
        if (!LessThanAll(Abs(product), GreaterThan<double>(x, V.Zero) & Create(PowLogLimit)))
        {
            power = WithSpecialPowers(power, x, y, product);
        }

        return power;
    }

    /// <summary>Each lane raised to one exponent. The tests on a constant exponent cost nothing.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Pow(V x, double y)
    {
        if (y == 2)
        {
            return x * x;
        }

        if (y == 3)
        {
            return x * x * x;
        }

        if (y == 1)
        {
            return x;
        }

        if (y == -1)
        {
            return V.One / x;
        }

        if (y == 0.5)
        {
            return HalfPower(x);
        }

        if (y == -0.5)
        {
            return V.One / HalfPower(x);
        }

        if (y == 1.5)
        {
            return Abs(x) * HalfPower(x);
        }

        if (y > -16 && y < 16 && y != 0 && y == (int)y)
        {
            return WholePower(x, (int)y);
        }

        return Pow(x, Create(y));
    }

    /// <summary>The square root, but for -0 and -∞, whose half powers are 0 and ∞.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V HalfPower(V x) =>
        Abs(ConditionalSelect(Equals<double>(x, Create(double.NegativeInfinity)), x, Bits.Sqrt(x)));

    /// <summary>Binary powering in pairs, for 2 ≤ |n| ≤ 15.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V WholePower(V x, int n)
    {
        V power = x * x, low = FusedMultiplyAdd(x, x, -power);
        if (n is >= 8 or <= -8)
        {
            MultiplyIf(n is >= 12 or <= -12, x, ref power, ref low);
            Square(ref power, ref low);
        }

        if (n is >= 4 or <= -4)
        {
            MultiplyIf(n / 2 % 2 != 0, x, ref power, ref low);
            Square(ref power, ref low);
        }

        MultiplyIf(n % 2 != 0, x, ref power, ref low);

        // Outside these bounds the low part may have overflowed or lost digits.
        V ordinary = GreaterThan<double>(Abs(power), Create(1e-280)) & LessThan<double>(Abs(power), Create(1e280));
        power = n < 0 ? Divide(V.One, V.Zero, power, low) : power + low;
        if (EqualsAny(ordinary.As<double, long>(), Vector512<long>.Zero))
        {
            power = WithExtremePowers(power, ordinary, x, n);
        }

        return power;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Square(ref V high, ref V low)
    {
        low = FusedMultiplyAdd(high + high, low, FusedMultiplyAdd(high, high, -(high * high)));
        high *= high;
    }

    [MethodImpl(Lanes.Inline)]
    private static void MultiplyIf(bool condition, V factor, ref V high, ref V low)
    {
        if (condition)
        {
            low = FusedMultiplyAdd(factor, low, FusedMultiplyAdd(high, factor, -(high * factor)));
            high *= factor;
        }
    }

    [MethodImpl(Lanes.Cold)]
    private static V WithExtremePowers(V power, V ordinary, V x, int n)
    {
        // Zeros, infinities and NaN are common, and need no logarithm.
        V regular = GreaterThan<double>(Abs(x), V.Zero) & LessThan<double>(Abs(x), Create(double.PositiveInfinity));
        V special = n % 2 == 0 ? Abs(x) : x;
        power = ConditionalSelect(regular, power, n < 0 ? V.One / special : special);
        V extreme = AndNot(regular, ordinary);
        return EqualsAll(extreme.As<double, long>(), Vector512<long>.Zero)
            ? power
            : ConditionalSelect(extreme, Pow(x, Create((double)n)), power);
    }

    /// <summary>Corrects |x|^y where IEEE 754 has a rule, or where y log |x| is out of range.</summary>
    [MethodImpl(Lanes.Cold)]
    private static V WithSpecialPowers(V power, V x, V y, V product)
    {
        V infinity = Create(double.PositiveInfinity);
        power = ConditionalSelect(GreaterThanOrEqual<double>(product, Create(PowLogLimit)), infinity, power);
        power = AndNot(power, LessThanOrEqual<double>(product, Create(-PowLogLimit)));

        V whole = Equals<double>(Floor(y), y);
        V odd = AndNot(whole, Equals<double>(Floor(y * Create(0.5)) * Create(2.0), y));
        power |= odd & x & Create(-0.0);

        // A mask's bits are a NaN.
        power |= AndNot(LessThan<double>(x, V.Zero) & GreaterThan<double>(x, -infinity), whole);

        V one = Equals<double>(y, V.Zero) | Equals<double>(x, V.One)
            | (Equals<double>(x, -V.One) & Equals<double>(Abs(y), infinity));
        return ConditionalSelect(one, V.One, power);
    }

    /// <summary>log x as a pair, to about 2^-64: y log x can reach 745, and its error is the power's.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V PreciseLog(V x, out V low)
    {
        // log(1 + f) = 2s + s³ (2/3 + s² P), with s = f / (2 + f).
        V f = Bits.Split(x, out V exponent) - V.One;
        V s = f / (f + Create(2.0)), z = s * s, square = z * z;
        V tail = PreciseLogTail(z, square), factor = FusedMultiplyAdd(z, tail, Create(TwoThirds)), cube = s * z;

        // The division's remainder adds remainder / (1 + s). Then come the roundings of the cube and of its factor.
        low = FusedMultiplyAdd(-s, f, FusedMultiplyAdd(s, Create(-2.0), f)) * (V.One - s);
        low = FusedMultiplyAdd(low, z + square, low);
        low = FusedMultiplyAdd(
            FusedMultiplyAdd(s, FusedMultiplyAdd(s, s, -z), FusedMultiplyAdd(s, z, -cube)), factor, low);
        low = FusedMultiplyAdd(FusedMultiplyAdd(z, tail, Create(TwoThirds) - factor) + Create(TwoThirdsLow), cube, low);

        s += s;
        f = FusedMultiplyAdd(cube, factor, s);
        low += FusedMultiplyAdd(cube, factor, s - f);
        s = FusedMultiplyAdd(exponent, Create(Ln2Head), f);
        low = FusedMultiplyAdd(exponent, Create(Ln2Rest), low + (FusedMultiplyAdd(exponent, Create(Ln2Head), -s) + f));
        return s;
    }

    /// <summary>e^(x + low), within 0.1 ulp before its last rounding, so that an exact power comes out exact.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V PreciseExp(V x, V low)
    {
        V n = FusedMultiplyAdd(x, Create(Log2OfE), Create(Bits.Rounder)) - Create(Bits.Rounder);
        V r = FusedMultiplyAdd(n, Create(-Ln2), x), square = r * r, half = r * Create(0.5);
        V linear = V.One + r, head = FusedMultiplyAdd(half, r, linear);
        V tail = V.One - linear + r + FusedMultiplyAdd(half, r, linear - head);
        tail = FusedMultiplyAdd(PreciseExpTail(r, square), square * r, tail);
        head += FusedMultiplyAdd(FusedMultiplyAdd(n, Create(-Ln2Low), low), head + tail, tail);
        return Bits.Scale(head, n);
    }
}

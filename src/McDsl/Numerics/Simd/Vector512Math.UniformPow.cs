using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using V = Vector512<double>;

public static partial class Vector512Math
{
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
            power = Unaliased(WithExtremePowers(power, ordinary, x, n));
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
}

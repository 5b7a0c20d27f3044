using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    private const double PiLow = 1.2246467991473532e-16;

    // What π/2 exceeds its double by: 31 bits, whose product with a count of quarter turns is exact, and the rest.
    private const double HalfPiSecond = 6.12323399409214e-17, HalfPiThird = 1.6446256936324258e-26;

    /// <summary>The largest angle that <see cref="Reduce"/> is accurate for.</summary>
    private const double LargestOrdinaryAngle = 1 << 22;

    private enum Circular
    {
        Sin,
        Cos,
        Tan,
    }

    /// <summary>The sine of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Sin(V a)
    {
        V size = Abs(a), r = Reduce(size, out V low, out V quarters);
        V sin = SinOfReduced(r, low, quarters) ^ (a & Create(-0.0));
        if (GreaterThanAny(size, Create(LargestOrdinaryAngle)))
        {
            sin = Unaliased(WithHugeAngles(sin, a, Circular.Sin));
        }

        return sin;
    }

    /// <summary>The cosine of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Cos(V d)
    {
        V size = Abs(d), r = Reduce(size, out V low, out V quarters);
        V cos = SinOfReduced(r, low, quarters + V.One);
        if (GreaterThanAny(size, Create(LargestOrdinaryAngle)))
        {
            cos = Unaliased(WithHugeAngles(cos, d, Circular.Cos));
        }

        return cos;
    }

    /// <summary>The tangent of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Tan(V a)
    {
        V size = Abs(a), r = Reduce(size, out V low, out V quarters);
        V tan = TanOfReduced(r, low, quarters) ^ (a & Create(-0.0));
        if (GreaterThanAny(size, Create(LargestOrdinaryAngle)))
        {
            tan = Unaliased(WithHugeAngles(tan, a, Circular.Tan));
        }

        return tan;
    }

    /// <summary>The sine of π times each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V SinPi(V x)
    {
        V r = ReduceHalfTurns(Abs(x), out V low, out V quarters), sin = SinOfReduced(r, low, quarters);
        return AndNot(sin, Equals<double>(sin, V.Zero)) ^ (x & Create(-0.0));
    }

    /// <summary>The cosine of π times each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V CosPi(V x)
    {
        V r = ReduceHalfTurns(Abs(x), out V low, out V quarters), cos = SinOfReduced(r, low, quarters + V.One);
        return AndNot(cos, Equals<double>(cos, V.Zero));
    }

    /// <summary>The tangent of π times each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V TanPi(V x)
    {
        V r = ReduceHalfTurns(Abs(x), out V low, out V quarters);

        // Whole quarter turns give 0, ∞, -0 and -∞ in turn.
        V exact = (IsOdd(quarters) & Create(double.PositiveInfinity)) | HalfTurnSign(quarters);
        V tan = TanOfReduced(r, low, quarters);
        return ConditionalSelect(Equals<double>(r, V.Zero), exact, tan) ^ (x & Create(-0.0));
    }

    /// <summary>
    /// Cody and Waite's reduction, with 137 bits of π/2: returns r, where angle = n π/2 + r + low and |r| ≤ π/4.
    /// <paramref name="quarters"/> is n + <see cref="Bits.Rounder"/>.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static V Reduce(V angle, out V low, out V quarters)
    {
        quarters = FusedMultiplyAdd(angle, Create(2 / Math.PI), Create(Bits.Rounder));
        V n = quarters - Create(Bits.Rounder);
        low = FusedMultiplyAdd(n, Create(-Math.PI / 2), angle);
        V r = FusedMultiplyAdd(n, Create(-HalfPiSecond), low);
        low = FusedMultiplyAdd(n, Create(-HalfPiThird), FusedMultiplyAdd(n, Create(-HalfPiSecond), low - r));
        return r;
    }

    /// <summary><see cref="Reduce"/> for an angle of π x.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V ReduceHalfTurns(V x, out V low, out V quarters)
    {
        V rest = FusedMultiplyAdd(Floor(x * Create(0.5)), Create(-2.0), x);
        quarters = FusedMultiplyAdd(rest, Create(2.0), Create(Bits.Rounder));
        rest = FusedMultiplyAdd(quarters - Create(Bits.Rounder), Create(-0.5), rest);
        V r = rest * Create(Math.PI);
        low = FusedMultiplyAdd(rest, Create(PiLow), FusedMultiplyAdd(rest, Create(Math.PI), -r));
        return r;
    }

    [MethodImpl(Lanes.Inline)]
    private static V SinOfReduced(V r, V low, V quarters)
    {
        V z = r * r, square = z * z;
        V sin = FusedMultiplyAdd(SinTail(z, square), r * z, low) + r;
        V cos = FusedMultiplyAdd(CosTail(z, square), square, -(r * low));
        cos = FusedMultiplyAdd(r * Create(-0.5), r, cos) + V.One;
        return HalfTurnSign(quarters) ^ ConditionalSelect(IsOdd(quarters), cos, sin);
    }

    /// <summary>sin r / cos r, or -cos r / sin r in odd quarters, with both held as pairs.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V TanOfReduced(V r, V low, V quarters)
    {
        V z = r * r, square = z * z, half = r * Create(-0.5), head = FusedMultiplyAdd(half, r, V.One);
        V sinLow = FusedMultiplyAdd(SinTail(z, square), r * z, low * head), sin = r + sinLow;
        sinLow += r - sin;

        V cosLow = FusedMultiplyAdd(-r, low, FusedMultiplyAdd(half, r, V.One - head));
        cosLow = FusedMultiplyAdd(CosTail(z, square), square, cosLow);
        V cos = head + cosLow;
        cosLow += head - cos;

        V odd = IsOdd(quarters);
        V tan = Divide(
            ConditionalSelect(odd, cos, sin),
            ConditionalSelect(odd, cosLow, sinLow),
            ConditionalSelect(odd, sin, cos),
            ConditionalSelect(odd, sinLow, cosLow));
        return tan ^ (quarters.As<double, ulong>() << 63).As<ulong, double>();
    }

    [MethodImpl(Lanes.Inline)]
    private static V IsOdd(V quarters) =>
        LessThan<long>(quarters.As<double, long>() << 63, Vector512<long>.Zero).As<long, double>();

    /// <summary>A sign bit that is set in the third and fourth quarters.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V HalfTurnSign(V quarters) =>
        (quarters.As<double, ulong>() << 62).As<ulong, double>() & Create(-0.0);

    /// <summary>Corrects the lanes that are too large for <see cref="Reduce"/>. ∞ has given NaN already.</summary>
    [MethodImpl(Lanes.Cold)]
    private static V WithHugeAngles(V result, V angle, Circular function)
    {
        V size = Abs(angle);
        V huge = GreaterThan<double>(size, Create(LargestOrdinaryAngle))
            & LessThan<double>(size, Create(double.PositiveInfinity));
        if (EqualsAll(huge.As<double, long>(), Vector512<long>.Zero))
        {
            return result;
        }

        V r = V.Zero, low = V.Zero, quarters = V.Zero;
        for (int lane = 0; lane < V.Count; lane++)
        {
            if (double.IsNaN(huge[lane]))
            {
                (double laneR, double laneLow, int laneQuarters) = PayneHanek.Reduce(size[lane]);
                r = r.WithElement(lane, laneR);
                low = low.WithElement(lane, laneLow);
                quarters = quarters.WithElement(lane, laneQuarters + (function == Circular.Cos ? 1 : 0) + Bits.Rounder);
            }
        }

        V value = function == Circular.Tan ? TanOfReduced(r, low, quarters) : SinOfReduced(r, low, quarters);
        return ConditionalSelect(huge, function == Circular.Cos ? value : value ^ (angle & Create(-0.0)), result);
    }
}

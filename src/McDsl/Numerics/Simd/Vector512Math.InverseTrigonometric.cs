using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    /// <summary>The angle whose sine is each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Asin(V d)
    {
        V head = ReducedAsin(Abs(d), out V tail, out V steep);
        V factor = ConditionalSelect(steep, Create(-2.0), V.One);
        return AddEighthTurns(steep & Create(2.0), factor * head, factor * tail) ^ (d & Create(-0.0));
    }

    /// <summary>The angle whose cosine is each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Acos(V d)
    {
        V head = ReducedAsin(Abs(d), out V tail, out V steep);
        V factor = ConditionalSelect(steep, Create(2.0), Create(-1.0)) ^ (d & Create(-0.0));
        V eighths = ConditionalSelect(steep, LessThan<double>(d, V.Zero) & Create(4.0), Create(2.0));
        return AddEighthTurns(eighths, factor * head, factor * tail);
    }

    /// <summary>The angle whose tangent is each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Atan(V d)
    {
        V head = ReducedAtan(MinNative(Create(1e20), Abs(d)), V.One, out V tail, out V eighths);
        return AddEighthTurns(eighths, head, tail) ^ (d & Create(-0.0));
    }

    /// <summary>The angle of the point (x, y) in each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Atan2(V y, V x)
    {
        // Scaled so that no sum overflows and no remainder underflows. Each way of scaling keeps a NaN.
        V rise = Abs(y), run = Abs(x), larger = MaxNative(rise, run);
        V scale = ConditionalSelect(LessThan<double>(larger, Create(TwoTo300)), Create(TwoTo600), Create(0.0625));
        V infiniteRise = Equals<double>(rise, Create(double.PositiveInfinity));
        V infiniteRun = Equals<double>(run, Create(double.PositiveInfinity));
        scale = AndNot(scale, infiniteRise | infiniteRun);
        run = ConditionalSelect(infiniteRun | Equals<double>(rise + run, V.Zero), V.One, run * scale);
        rise = ConditionalSelect(infiniteRise, V.One, rise * scale);

        V head = ReducedAtan(rise, run, out V tail, out V eighths);
        V sign = x & Create(-0.0);
        eighths = FusedMultiplyAdd(eighths - Create(2.0), V.One | sign, Create(2.0));
        return AddEighthTurns(eighths, head ^ sign, tail ^ sign) ^ (y & Create(-0.0));
    }

    /// <summary>asin x as a head and a tail; or, where x is above ½ and so steep, half of acos x.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V ReducedAsin(V x, out V tail, out V steep)
    {
        steep = GreaterThan<double>(x, Create(0.5));
        V z = ConditionalSelect(steep, FusedMultiplyAdd(x, Create(-0.5), Create(0.5)), x * x);
        V head = ConditionalSelect(steep, Bits.Sqrt(z), x);
        tail = RootCorrection(head, FusedMultiplyAdd(-head, head, z)) & steep;
        tail = FusedMultiplyAdd(AsinTail(z, z * z), head * z, tail);
        return head;
    }

    /// <summary>atan(rise / run) = eighths π/4 + head + tail, for a point in the first quadrant.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V ReducedAtan(V rise, V run, out V tail, out V eighths)
    {
        // Reflect into the first octant, then turn back by π/4 if the slope is above ½, where the difference is exact.
        V steep = GreaterThan<double>(rise, run);
        V small = ConditionalSelect(steep, run, rise), large = ConditionalSelect(steep, rise, run);
        V turned = GreaterThan<double>(small + small, large);
        eighths = ConditionalSelect(turned, V.One, steep & Create(2.0));
        V top = (small - (large & turned)) ^ (steep & Create(-0.0));
        small &= turned;

        V bottom = large + small, reciprocal = V.One / bottom, t = top * reciprocal, z = t * t;
        tail = FusedMultiplyAdd(t, bottom - large - small, FusedMultiplyAdd(-t, bottom, top)) * reciprocal;
        tail = FusedMultiplyAdd(AtanTail(z, z * z), t * z, FusedMultiplyAdd(-z, tail, tail));
        return t;
    }

    /// <summary>eighths π/4 + head + tail, for 0 to 4 eighths, whose product with the double π/4 is exact.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V AddEighthTurns(V eighths, V head, V tail)
    {
        V sum = FusedMultiplyAdd(eighths, Create(Math.PI / 4), head);
        return sum + (FusedMultiplyAdd(eighths, Create(Math.PI / 4), -sum) + head
            + FusedMultiplyAdd(eighths, Create(PiLow / 4), tail));
    }
}

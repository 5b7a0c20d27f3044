using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    private const double TwoTo60 = 1L << 60;
    private const double TwoTo300 = TwoTo60 * TwoTo60 * TwoTo60 * TwoTo60 * TwoTo60, TwoTo600 = TwoTo300 * TwoTo300;
    private const double CbrtOf2 = 1.2599210498948732;

    /// <summary>The square root, exactly rounded.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Sqrt(V x) => Bits.Sqrt(x);

    /// <summary>The cube root of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Cbrt(V d)
    {
        // |d| = a 8^n, where a = m 2^j and j is -1, 0 or 1. A quadratic in j passes through 2^j, another 2^(-j/3).
        V m = Bits.Split(Abs(d), out V exponent);
        V n = FusedMultiplyAdd(exponent, Create(1.0 / 3), Create(Bits.Rounder)) - Create(Bits.Rounder);
        V j = FusedMultiplyAdd(n, Create(-3.0), exponent);
        V a = m * FusedMultiplyAdd(FusedMultiplyAdd(j, Create(0.25), Create(0.75)), j, V.One);
        V w = InverseCbrt(m, m * m);
        w *= FusedMultiplyAdd(
            FusedMultiplyAdd(j, Create((((1 / CbrtOf2) + CbrtOf2) / 2) - 1), Create(((1 / CbrtOf2) - CbrtOf2) / 2)),
            j,
            V.One);

        // A Newton step towards a^(-1/3), which needs no division, then one towards the root with an exact residual.
        w = FusedMultiplyAdd(FusedMultiplyAdd(-(a * w), w * w, V.One), w * Create(1.0 / 3), w);
        w *= w;
        V root = a * w, square = root * root;
        a = FusedMultiplyAdd(-FusedMultiplyAdd(root, root, -square), root, FusedMultiplyAdd(-square, root, a));
        root = Bits.Scale(FusedMultiplyAdd(a, w * Create(1.0 / 3), root), n) | (d & Create(-0.0));
        return ConditionalSelect(LessThan<double>(Abs(exponent), Create(double.PositiveInfinity)), root, d);
    }

    /// <summary>√(x² + y²) in each lane, without overflow or underflow on the way.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Hypot(V x, V y)
    {
        V a = Abs(x), b = Abs(y), swap = LessThan<double>(a, b);
        V infinite = Equals<double>(a, Create(double.PositiveInfinity))
            | Equals<double>(b, Create(double.PositiveInfinity));
        V large = ConditionalSelect(swap, b, a), small = ConditionalSelect(swap, a, b);

        V scale = ConditionalSelect(GreaterThan<double>(large, Create(TwoTo300)), Create(1 / TwoTo600), V.One);
        scale = ConditionalSelect(LessThan<double>(large, Create(1 / TwoTo300)), Create(TwoTo600), scale);
        large *= scale;
        small *= scale;

        // Negating the exponent inverts a power of 2.
        scale = (Create(2 * 1023UL << 52) - scale.As<double, ulong>()).As<ulong, double>();
        large = Bits.Sqrt(FusedMultiplyAdd(large, large, small * small));
        return ConditionalSelect(infinite, Create(double.PositiveInfinity), large * scale);
    }
}

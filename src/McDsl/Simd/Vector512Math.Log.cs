using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    // The first 42 bits of each constant, whose product with any exponent is exact, and the rest.
    private const double Ln2Head = 0.6931471805598903, Ln2Rest = 5.497923018708371e-14;

    /// <summary>The natural logarithm of each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Log(V d)
    {
        V f = Bits.Split(d, out V exponent) - V.One;
        f += LogOnePlusTail(f, exponent * Create(Ln2Rest));
        return FusedMultiplyAdd(exponent, Create(Ln2Head), f);
    }

    /// <summary>log(1 + f) - f + addend, for 1 + f in [√½, √2).</summary>
    [MethodImpl(Lanes.Inline)]
    private static V LogOnePlusTail(V f, V addend)
    {
        // log(1 + f) = 2 atanh s = f - f²/2 + s (f²/2 + s² P), as in fdlibm: the rounding of s touches only a small term.
        V s = f / (f + Create(2.0)), z = s * s, half = f * Create(0.5);
        z = FusedMultiplyAdd(LogTail(z, z * z), z, half * f);
        return FusedMultiplyAdd(-half, f, FusedMultiplyAdd(s, z, addend));
    }
}

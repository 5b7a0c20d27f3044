using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    /// <summary>e raised to each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Exp(V d)
    {
        // Cody and Waite's reduction: d = n ln 2 + r. Beyond the bounds the result is 0 or ∞ already.
        V r = MinNative(Create(710.0), MaxNative(Create(-746.0), d));
        V n = FusedMultiplyAdd(r, Create(Log2OfE), Create(Bits.Rounder)) - Create(Bits.Rounder);
        r = FusedMultiplyAdd(n, Create(-Ln2Low), FusedMultiplyAdd(n, Create(-Ln2), r));
        r = FusedMultiplyAdd(FusedMultiplyAdd(ExpTail(r, r * r), r, V.One), r, V.One);
        return Bits.Scale(r, n);
    }
}

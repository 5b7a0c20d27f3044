using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Simd;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

/// <summary>
/// For generated code only: the functions of <see cref="Math"/> on each lane of a vector, within 2 ulp and with the
/// same special values. A lane's result depends neither on the other lanes nor on the processor.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Vector512Math
{
    // These methods reuse locals and call few helpers, because the JIT stops inlining at a count of locals.
    // MinNative and MaxNative take the bound first: in that order every processor passes a NaN through.
    // A name ending in Low is the rounding error of its namesake; the pair holds about twice a double's digits.
    private const double Log2OfE = 1.4426950408889634, Log2OfELow = 2.0355273740931033e-17;
    private const double Ln2 = 0.6931471805599453, Ln2Low = 2.3190468138462996e-17;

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

using System.ComponentModel;
using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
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

    /// <summary>The argument. A variable that a call returns straight into would live in memory throughout.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V Unaliased(V x) => x * V.One;

    /// <summary>The quotient of two pairs, to little more than half an ulp, with one division.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V Divide(V top, V topLow, V bottom, V bottomLow)
    {
        V reciprocal = V.One / bottom, quotient = top * reciprocal;
        return FusedMultiplyAdd(
            FusedMultiplyAdd(-quotient, bottomLow, FusedMultiplyAdd(-quotient, bottom, top) + topLow),
            reciprocal,
            quotient);
    }

    /// <summary>What a rounded square root lacks, given what its square lacks. A root of 0 lacks nothing.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V RootCorrection(V root, V residual) =>
        residual / FusedMultiplyAdd(root, Create(2.0), Create(1e-300));
}

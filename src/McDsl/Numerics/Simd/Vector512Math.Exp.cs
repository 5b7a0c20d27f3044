using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

public static partial class Vector512Math
{
    /// <summary>e^d / 2^n, for the whole n nearest to d / ln 2, by Cody and Waite's reduction.</summary>
    [MethodImpl(Lanes.Inline)]
    private static V ReducedExp(V d, V n)
    {
        V r = FusedMultiplyAdd(n, Create(-Ln2Low), FusedMultiplyAdd(n, Create(-Ln2), d));
        return FusedMultiplyAdd(FusedMultiplyAdd(ExpTail(r, r * r), r, V.One), r, V.One);
    }
}

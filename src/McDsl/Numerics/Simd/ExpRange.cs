using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Runtime;

// The two widths give the same bits, but each has its own quickest way to apply the power of 2.
public static partial class Vector512Math
{
    /// <summary>e raised to each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Exp(Vector512<double> d)
    {
        // Beyond these bounds the result is 0 or ∞ already.
        Vector512<double> r = Vector512.MinNative(
            Vector512.Create(710.0), Vector512.MaxNative(Vector512.Create(-746.0), d));
        Vector512<double> n = Vector512.FusedMultiplyAdd(r, Vector512.Create(Log2OfE), Vector512.Create(Bits.Rounder))
            - Vector512.Create(Bits.Rounder);
        return Bits.Scale(ReducedExp(r, n), n);
    }
}

public static partial class VectorMath
{
    /// <summary>e raised to each lane.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Exp(Vector<double> d)
    {
        Vector<double> rounded = Vector.FusedMultiplyAdd(d, Vector.Create(Log2OfE), Vector.Create(Bits.Rounder));
        Vector<double> n = rounded - Vector.Create(Bits.Rounder), reduced = ReducedExp(d, n);

        // Where the result is a normal number, it is enough to add n to its exponent's bits.
        Vector<double> power = (reduced.As<double, long>() + (rounded.As<double, long>() << 52)).As<long, double>();
        if (!Vector.LessThanAll(Vector.Abs(d), Vector.Create(708.0)))
        {
            power = Vector.ConditionalSelect(
                Vector.GreaterThan<double>(d, Vector.Create(710.0)),
                Vector.Create(double.PositiveInfinity),
                Vector.AndNot(Bits.Scale(reduced, n), Vector.LessThan<double>(d, Vector.Create(-746.0))));
        }

        return power;
    }
}

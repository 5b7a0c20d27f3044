using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>The loops of <see cref="WeightedColumn"/>.</summary>
internal static class Vector512Weights
{
    [MethodImpl(Lanes.Hot)]
    public static double Greatest(ReadOnlySpan<double> values, ReadOnlySpan<double> logWeights)
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref double weight = ref MemoryMarshal.GetReference(logWeights[..values.Length]);
        Vector512<double> none = Vector512.Create(double.NegativeInfinity), greatest = none, other = none;
        nuint width = (nuint)Vector512<double>.Count;
        for (nuint i = 0, j = width; i < (nuint)values.Length; i += 2 * width, j += 2 * width)
        {
            greatest = Raise(greatest, Vector512.LoadUnsafe(ref value, i), Vector512.LoadUnsafe(ref weight, i));
            other = Raise(other, Vector512.LoadUnsafe(ref value, j), Vector512.LoadUnsafe(ref weight, j));
        }

        greatest = Vector512.MaxNative(greatest, other);
        double result = greatest[0];
        for (int lane = 1; lane < Vector512<double>.Count; lane++)
        {
            result = double.MaxNative(result, greatest[lane]);
        }

        return result;
    }

    [MethodImpl(Lanes.Hot)]
    public static void Apply(Span<double> values, ReadOnlySpan<double> logWeights, double logUnit)
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref double weight = ref MemoryMarshal.GetReference(logWeights[..values.Length]);
        Vector512<double> logUnits = Vector512.Create(logUnit);
        for (nuint i = 0; i < (nuint)values.Length; i += (nuint)Vector512<double>.Count)
        {
            Vector512<double> y = Vector512.LoadUnsafe(ref value, i), isZero = Vector512.Equals<double>(y, default);
            Vector512<double> exponent = Vector512.AndNot(Vector512.LoadUnsafe(ref weight, i) - logUnits, isZero);
            (y * Vector512Math.Exp(exponent)).StoreUnsafe(ref value, i);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Raise(
        Vector512<double> greatest, Vector512<double> value, Vector512<double> weight) =>
        Vector512.ConditionalSelect(
            Vector512.Equals<double>(value, default), greatest, Vector512.MaxNative(greatest, weight));
}

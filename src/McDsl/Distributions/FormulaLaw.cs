using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>A law's log density as a vector formula, which need be right only on the support, ends included.</summary>
internal interface IDensityFormula
{
    T LogDensity<T>(T x)
        where T : struct, IReals<T>;
}

/// <summary>A law whose one formula gives its log density both at a point and in bulk.</summary>
internal abstract class FormulaLaw<TFormula> : Law
    where TFormula : struct, IDensityFormula
{
    /// <summary>The formula, which with the support must determine the law.</summary>
    private protected TFormula Formula
    {
        get;
        set
        {
            Revision += BytesOf(in value).SequenceEqual(BytesOf(in field)) ? 0 : 1;
            field = value;
        }
    }

    [MethodImpl(Lanes.EachBlock)]
    internal sealed override void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums) =>
        Kernels.Add(DensityKernel(), values, sign, sums);

    private protected sealed override double LogDensityInside(double x) => Kernels.At(DensityKernel(), x);

    private static ReadOnlySpan<byte> BytesOf(ref readonly TFormula formula) =>
        MemoryMarshal.AsBytes(new ReadOnlySpan<TFormula>(in formula));

    private OnSupport DensityKernel() => new(Formula, Math.BitDecrement(Minimum), Math.BitIncrement(Maximum));

    private readonly struct OnSupport(TFormula formula, double below, double above) : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T> =>
            T.Select((x > below) & (x < above), formula.LogDensity(x), double.NegativeInfinity);
    }
}

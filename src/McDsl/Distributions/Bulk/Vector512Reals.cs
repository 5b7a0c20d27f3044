using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions;

/// <summary>One width of <see cref="IReals{T}"/>, and the loops that run a kernel at that width.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Vector512Reals(Vector512<double> lanes) : IReals<Vector512Reals>
{
    private readonly Vector512<double> _lanes = lanes;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Vector512Reals(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator +(Vector512Reals a, Vector512Reals b) => new(a._lanes + b._lanes);

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator -(Vector512Reals a, Vector512Reals b) => new(a._lanes - b._lanes);

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator -(Vector512Reals a) => new(-a._lanes);

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator *(Vector512Reals a, Vector512Reals b) => new(a._lanes * b._lanes);

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator /(Vector512Reals a, Vector512Reals b) => new(a._lanes / b._lanes);

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator <(Vector512Reals a, Vector512Reals b) =>
        new(Vector512.LessThan<double>(a._lanes, b._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator >(Vector512Reals a, Vector512Reals b) =>
        new(Vector512.GreaterThan<double>(a._lanes, b._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator &(Vector512Reals a, Vector512Reals b) => new(a._lanes & b._lanes);

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals operator |(Vector512Reals a, Vector512Reals b) => new(a._lanes | b._lanes);

    [MethodImpl(Lanes.Inline)]
    public static bool Any(Vector512Reals mask) => mask._lanes.As<double, long>() != Vector512<long>.Zero;

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Equal(Vector512Reals a, Vector512Reals b) =>
        new(Vector512.Equals<double>(a._lanes, b._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Select(Vector512Reals mask, Vector512Reals whenSet, Vector512Reals whenClear) =>
        new(Vector512.ConditionalSelect(mask._lanes, whenSet._lanes, whenClear._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Fma(Vector512Reals a, Vector512Reals b, Vector512Reals c) =>
        new(Vector512.FusedMultiplyAdd(a._lanes, b._lanes, c._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals AtLeast(Vector512Reals x, Vector512Reals least) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan<double>(x._lanes, least._lanes), least._lanes, x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals AtMost(Vector512Reals x, Vector512Reals most) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan<double>(x._lanes, most._lanes), most._lanes, x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Abs(Vector512Reals x) => new(Vector512.Abs(x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals TimesSign(Vector512Reals x, Vector512Reals sign) =>
        new(x._lanes ^ (sign._lanes & Vector512.Create(-0.0)));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Floor(Vector512Reals x) => new(Vector512.Floor(x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Sqrt(Vector512Reals x) => new(Bits.Sqrt(x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Exp(Vector512Reals x) => new(Vector512Math.Exp(x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Log(Vector512Reals x) => new(Vector512Math.Log(x._lanes));

    [MethodImpl(Lanes.Inline)]
    public static Vector512Reals Rational(Vector512Reals x, ReadOnlySpan<double> pairs)
    {
        Vector512<double> top = Vector512.Create(pairs[0]), bottom = Vector512.Create(pairs[1]);
        for (int i = 2; i < pairs.Length - 1; i += 2)
        {
            top = Vector512.FusedMultiplyAdd(top, x._lanes, Vector512.Create(pairs[i]));
            bottom = Vector512.FusedMultiplyAdd(bottom, x._lanes, Vector512.Create(pairs[i + 1]));
        }

        return new(top / bottom);
    }

    [MethodImpl(Lanes.Hot)]
    public static void Map<TKernel>(TKernel kernel, ReadOnlySpan<double> values, Span<double> results)
        where TKernel : struct, IKernel
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref double result = ref MemoryMarshal.GetReference(results[..values.Length]);
        for (int i = 0; i <= values.Length - Vector512<double>.Count; i += Vector512<double>.Count)
        {
            var x = new Vector512Reals(Vector512.LoadUnsafe(ref value, (uint)i));
            kernel.Apply(x)._lanes.StoreUnsafe(ref result, (uint)i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Zip<TKernel>(TKernel kernel, Span<double> values, ReadOnlySpan<double> others)
        where TKernel : struct, IPairKernel
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref double other = ref MemoryMarshal.GetReference(others[..values.Length]);
        for (int i = 0; i <= values.Length - Vector512<double>.Count; i += Vector512<double>.Count)
        {
            var x = new Vector512Reals(Vector512.LoadUnsafe(ref value, (uint)i));
            var y = new Vector512Reals(Vector512.LoadUnsafe(ref other, (uint)i));
            kernel.Apply(x, y)._lanes.StoreUnsafe(ref value, (uint)i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Add<TKernel>(TKernel kernel, ReadOnlySpan<double> values, double sign, Span<double> sums)
        where TKernel : struct, IKernel
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref double sum = ref MemoryMarshal.GetReference(sums[..values.Length]);
        Vector512<double> signs = Vector512.Create(sign);
        for (int i = 0; i <= values.Length - Vector512<double>.Count; i += Vector512<double>.Count)
        {
            var x = new Vector512Reals(Vector512.LoadUnsafe(ref value, (uint)i));
            Vector512.FusedMultiplyAdd(kernel.Apply(x)._lanes, signs, Vector512.LoadUnsafe(ref sum, (uint)i))
                .StoreUnsafe(ref sum, (uint)i);
        }
    }
}

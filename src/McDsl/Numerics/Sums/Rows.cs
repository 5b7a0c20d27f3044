using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace McDsl.Numerics;

/// <summary>
/// Arithmetic element by element, on spans of any length. No element meets another, so the portable width gives the
/// same bits everywhere.
/// </summary>
internal static class Rows
{
    private interface IOperation
    {
        Vector<double> Apply(Vector<double> x, Vector<double> y);
    }

    public static void Add(Span<double> sums, ReadOnlySpan<double> terms) => Apply(default(Sum), sums, terms, sums);

    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> products) =>
        Apply(default(Product), x, y, products);

    public static void Least(Span<double> own, ReadOnlySpan<double> other) => Apply(default(Lesser), own, other, own);

    public static void Greatest(Span<double> own, ReadOnlySpan<double> other) =>
        Apply(default(Greater), own, other, own);

    /// <summary>Replaces each x with a x + b y.</summary>
    public static void Combine(Span<double> x, double a, ReadOnlySpan<double> y, double b) =>
        Apply(new Combination(a, b), x, y, x);

    /// <summary>Writes (value − centre) × factor, or 0 where the weight is 0 and the value may be anything.</summary>
    public static void Deviations(
        ReadOnlySpan<double> values,
        double centre,
        double factor,
        ReadOnlySpan<double> weights,
        Span<double> deviations) =>
        Apply(new Deviation(centre, factor), weights, values, deviations);

    /// <summary>The length of <paramref name="x"/> counts; the others may be longer.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Apply<T>(T operation, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> results)
        where T : struct, IOperation
    {
        ref double xs = ref MemoryMarshal.GetReference(x), ys = ref MemoryMarshal.GetReference(y[..x.Length]);
        ref double zs = ref MemoryMarshal.GetReference(results[..x.Length]);
        int whole = x.Length & -Vector<double>.Count;
        for (nuint i = 0; i < (nuint)whole; i += (nuint)Vector<double>.Count)
        {
            operation.Apply(Vector.LoadUnsafe(ref xs, i), Vector.LoadUnsafe(ref ys, i)).StoreUnsafe(ref zs, i);
        }

        for (int i = whole; i < x.Length; i++)
        {
            results[i] = operation.Apply(Vector.Create(x[i]), Vector.Create(y[i]))[0];
        }
    }

    private readonly struct Sum : IOperation
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => x + y;
    }

    private readonly struct Product : IOperation
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => x * y;
    }

    private readonly struct Lesser : IOperation
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => Vector.MinNative(x, y);
    }

    private readonly struct Greater : IOperation
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => Vector.MaxNative(x, y);
    }

    private readonly struct Combination(double a, double b) : IOperation
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) => (x * a) + (y * b);
    }

    private readonly struct Deviation(double centre, double factor) : IOperation
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Apply(Vector<double> x, Vector<double> y) =>
            Vector.AndNot((y - Vector.Create(centre)) * factor, Vector.Equals<double>(x, default));
    }
}

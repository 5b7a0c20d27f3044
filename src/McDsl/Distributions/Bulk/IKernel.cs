namespace McDsl.Distributions;

/// <summary>
/// A function applied lane by lane. Keep it to about one Exp or Log, and make several passes for more: the processor
/// overlaps short loops better, and past its budget the JIT stops inlining, which makes a kernel ten times slower.
/// </summary>
internal interface IKernel
{
    T Apply<T>(T x)
        where T : struct, IReals<T>;
}

/// <summary>An <see cref="IKernel"/> of two columns.</summary>
internal interface IPairKernel
{
    T Apply<T>(T x, T y)
        where T : struct, IReals<T>;
}

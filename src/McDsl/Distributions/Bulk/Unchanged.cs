using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>With <see cref="Kernels.Add"/>, adds one column to another.</summary>
internal readonly struct Unchanged : IKernel
{
    [MethodImpl(Lanes.Inline)]
    public T Apply<T>(T x)
        where T : struct, IReals<T> => x;
}

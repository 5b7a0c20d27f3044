using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>Runs a kernel at the processor's width. Lengths are multiples of <see cref="Lanes.Count"/>.</summary>
internal static class Kernels
{
    /// <summary>The length of the stack buffers that hold a column's values between passes.</summary>
    public const int Run = 16 * Lanes.Granule;

    /// <summary>The kernel at one point, with the bits that it has in bulk.</summary>
    public static double At<TKernel>(in TKernel kernel, double x)
        where TKernel : struct, IKernel
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        lanes.Fill(x);
        Map(kernel, lanes);
        return lanes[0];
    }

    public static void Map<TKernel>(in TKernel kernel, Span<double> values)
        where TKernel : struct, IKernel => Map(kernel, values, values);

    public static void Map<TKernel>(in TKernel kernel, ReadOnlySpan<double> values, Span<double> results)
        where TKernel : struct, IKernel
    {
        if (Lanes.Wide)
        {
            Vector512Reals.Map(kernel, values, results);
        }
        else
        {
            VectorReals.Map(kernel, values, results);
        }
    }

    /// <summary>Replaces each value by the kernel of it and its counterpart.</summary>
    public static void Zip<TKernel>(in TKernel kernel, Span<double> values, ReadOnlySpan<double> others)
        where TKernel : struct, IPairKernel
    {
        if (Lanes.Wide)
        {
            Vector512Reals.Zip(kernel, values, others);
        }
        else
        {
            VectorReals.Zip(kernel, values, others);
        }
    }

    /// <summary>Adds <paramref name="sign"/> times the kernel of each value to its sum.</summary>
    public static void Add<TKernel>(in TKernel kernel, ReadOnlySpan<double> values, double sign, Span<double> sums)
        where TKernel : struct, IKernel
    {
        if (Lanes.Wide)
        {
            Vector512Reals.Add(kernel, values, sign, sums);
        }
        else
        {
            VectorReals.Add(kernel, values, sign, sums);
        }
    }
}

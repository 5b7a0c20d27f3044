using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>In-place passes from signed tails to the variables that most quantile formulas start from.</summary>
internal static class TailLogs
{
    /// <summary>−ln P(X &gt; x), a unit exponential; or −ln P(X ≤ x) if not <paramref name="upper"/>.</summary>
    public static void ToExponential(Span<double> points, bool upper) =>
        Kernels.Map(new Exponential(upper ? -1 : 1), points);

    /// <summary>The logarithm of <see cref="ToExponential"/>.</summary>
    public static void ToLogExponential(Span<double> points, bool upper)
    {
        ToExponential(points, upper);
        Kernels.Map(default(Log), points);
    }

    /// <summary>ln |x|.</summary>
    internal readonly struct Log : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T> => T.Log(T.Abs(x));
    }

    private readonly struct Exponential(double sign) : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T>
        {
            // Where 1 + tail is rounded it is at least 1/2, so dividing the remainder by it would change under an ulp.
            T tail = x * sign, complement = tail < 0.0, sum = tail + 1.0;
            return (complement & (sum - 1.0 - tail)) - T.Log(T.Select(complement, sum, tail));
        }
    }
}

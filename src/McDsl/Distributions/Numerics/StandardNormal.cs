using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The standard normal's tails and quantile, within a relative 1e-14 down to a tail of 1e-300. They are our own because
/// they must be vector formulas. scripts/fit_normal.py fits the coefficients.
/// </summary>
internal static class StandardNormal
{
    /// <summary>The w at which the quantile changes fit: a tail of 3e-5, so most vectors need only the first.</summary>
    private const double CentreEnd = 9;

    /// <summary>Beyond this z the tail is below the least double.</summary>
    private const double Underflow = 39;

    /// <summary>|z| / |2p − 1| by w in [0, 9]; relative error 2e-16.</summary>
    private static ReadOnlySpan<double> Centre =>
    [
        1.0764881436874482e-09, 3.208209402458929e-11,
        4.869817643564196e-08, 7.1482293837289695e-09,
        1.3160589274418164e-06, 1.482209164401769e-07,
        2.3453123016046118e-05, 5.328401356877998e-06,
        0.0002978729465742582, 4.6201496581645596e-05,
        0.002839809311583343, 0.0009396575128251277,
        0.02078216366650438, 0.0037861302518675845,
        0.11356348399761437, 0.05456429537554308,
        0.43829301028683443, 0.08790783821650824,
        1.2533141373155001, 1.0,
    ];

    /// <summary>|z| / |2p − 1| by √w − 3 in [0, 24.3]; relative error 6e-15.</summary>
    private static ReadOnlySpan<double> Tail =>
    [
        1.2374166098735686e-06, 3.78855133399448e-14,
        7.76791539138209e-05, 8.74971994074461e-07,
        0.0011699078974668497, 5.230612378601815e-05,
        0.004393814857085657, 0.0006724709496046194,
        -0.0023146277831746684, 0.0011670944706902793,
        -0.003920865807074854, -0.004731600101485851,
        0.08529523137780781, 0.009995040918141731,
        0.26947297947918686, 0.03291509173288559,
        0.8054133350273965, 0.09407938815678256,
        1.923805728225578, 0.30393919885249443,
        3.3277408323899933, 0.4901752433698455,
        5.071812522957124, 0.9624260585232465,
        4.817703434287032, 0.8489146443142546,
        4.00643421064986, 1.0,
    ];

    /// <summary>P(Z &gt; z) exp(z²/2) by z ≥ 0; relative error 6e-17.</summary>
    private static ReadOnlySpan<double> Mills =>
    [
        0.0, 8.209842970587237e-07,
        3.2752534764237447e-07, 2.4137870091302175e-05,
        9.629616938257617e-06, 0.0003523963993486126,
        0.00014025829781375278, 0.0033130410240168485,
        0.00131208252424538, 0.022042998060323928,
        0.008654280666070031, 0.10814063434059598,
        0.04184904797007664, 0.3968526587645063,
        0.14994426565861937, 1.0844559373990121,
        0.3933141363133782, 2.154580790020817,
        0.725539527681235, 2.9550779369098703,
        0.8568777843025072, 2.511640129407881,
        0.5, 1.0,
    ];

    public static double Cdf(double z) => Survival(-z);

    public static double Survival(double z)
    {
        double tail = Kernels.At(default(SmallerTail), z);
        return z > 0 ? tail : 1 - tail;
    }

    /// <summary>The z with P(Z ≤ z) = p, for p strictly between 0 and 1.</summary>
    public static double Quantile(double p) => FromTail(Tails.Signed(p));

    /// <summary>The z with P(Z &gt; z) = q, for q strictly between 0 and 1.</summary>
    public static double UpperQuantile(double q) => 0 - Quantile(q);

    public static double FromTail(double tail)
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        lanes.Fill(tail);
        FromTails(lanes);
        return lanes[0];
    }

    /// <summary>
    /// Replaces signed tails (see <see cref="Distribution.Invert"/>) by their z. It is |2p − 1| times a smooth function
    /// of w = −ln(4p(1 − p)), the variable of Giles, "Approximating the erfinv function" (2010).
    /// </summary>
    public static void FromTails(Span<double> points)
    {
        Span<double> ws = stackalloc double[Kernels.Run];
        for (int start = 0; start < points.Length; start += Kernels.Run)
        {
            Span<double> run = points.Slice(start, Math.Min(Kernels.Run, points.Length - start));
            Kernels.Map(default(GilesVariable), run, ws);
            Kernels.Zip(default(FromTailKernel), run, ws);
        }
    }

    /// <summary>Replaces each z by its signed tail, which is never 0.</summary>
    public static void ToTails(Span<double> values)
    {
        Span<double> tails = stackalloc double[Kernels.Run];
        for (int start = 0; start < values.Length; start += Kernels.Run)
        {
            Span<double> run = values.Slice(start, Math.Min(Kernels.Run, values.Length - start));
            Kernels.Map(default(SmallerTail), run, tails);
            Kernels.Zip(default(ToTailKernel), run, tails);
        }
    }

    /// <summary>Both tails at z, whose logarithms hold however far out it is.</summary>
    public static Tails TailsAt(double z)
    {
        // At 37 the tail nears underflow. From 1e9 on, the ratio is its asymptote to within 1e-18.
        double size = Math.Abs(z);
        if (size < 37)
        {
            return Tails.From(Kernels.At(default(SmallerTail), z), upper: z > 0);
        }

        double logScaled = size < 1e9
            ? ScalarMath.Log(Kernels.At(default(ScaledTail), size))
            : -ScalarMath.Log(size) - Special.LogSqrt2Pi;
        return Tails.FromLog(logScaled - (0.5 * z * z), upper: z > 0);
    }

    /// <summary>P(Z &gt; |z|).</summary>
    private readonly struct SmallerTail : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T>
        {
            // The rounding of z² would cost z²/2 ulp, so it is put back.
            T z = T.AtMost(T.Abs(x), Underflow), square = z * z;
            T scaled = T.Rational(z, Mills);
            return T.Exp(square * -0.5) * T.Fma(T.Fma(z, z, -square) * -0.5, scaled, scaled);
        }
    }

    /// <summary>P(Z &gt; z) exp(z²/2).</summary>
    private readonly struct ScaledTail : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T> => T.Rational(x, Mills);
    }

    private readonly struct GilesVariable : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T> => -T.Log(T.Abs(x) * T.Fma(T.Abs(x), -4.0, 4.0));
    }

    private readonly struct FromTailKernel : IPairKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x, T y)
            where T : struct, IReals<T>
        {
            T ratio = T.Rational(y, Centre), far = y > CentreEnd;
            if (T.Any(far))
            {
                ratio = T.Select(far, T.Rational(T.Sqrt(y) - 3.0, Tail), ratio);
            }

            return T.Fma(x, 2.0, T.TimesSign(-1.0, x)) * ratio;
        }
    }

    private readonly struct ToTailKernel : IPairKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x, T y)
            where T : struct, IReals<T> => T.TimesSign(T.AtMost(T.AtLeast(y, Limits.LeastNormal), 0.5), -x);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// The Poisson and binomial laws' exact inversion. A narrow law is listed. For a wide one, the Cornish-Fisher expansion
/// gives the count unless it lands within its error of a step, and only then is the CDF consulted, as in Giles,
/// "Algorithm 955: approximation of the inverse Poisson cumulative distribution function" (2016).
/// </summary>
internal abstract class CountLaw : Law
{
    /// <summary>From this variance on, under one point in a thousand needs the CDF.</summary>
    private const double WideVariance = 1000;

    /// <summary>Up to this variance, a list of the masses costs less than 20,000 of them taken one by one.</summary>
    private const double ListedVariance = 1e6;

    private AtomWindow? _window;
    private Expansion _expansion;

    internal sealed override bool IsDiscrete => true;

    internal sealed override bool IsInteger => true;

    private AtomWindow Window
    {
        get
        {
            if (_window is null)
            {
                Interlocked.CompareExchange(ref _window, new(this), null);
            }

            return _window;
        }
    }

    internal sealed override double QuantileAt(double tail)
    {
        double z = StandardNormal.FromTail(tail);
        double count = Variance < WideVariance ? -1 : Kernels.At(_expansion, z);
        return count >= 0 ? count : QuantileSearch.WithAtoms(this, tail, Guess(z));
    }

    [MethodImpl(Lanes.Hot)]
    internal sealed override void Invert(Span<double> points)
    {
        if (Variance < WideVariance)
        {
            Window.Invert(points);
            return;
        }

        Span<double> counts = stackalloc double[Kernels.Run];
        for (int start = 0; start < points.Length; start += Kernels.Run)
        {
            Span<double> run = points.Slice(start, Math.Min(Kernels.Run, points.Length - start));
            run.CopyTo(counts);
            StandardNormal.FromTails(counts[..run.Length]);
            Kernels.Map(_expansion, counts[..run.Length]);
            for (int i = 0; i < run.Length; i++)
            {
                run[i] = counts[i] >= 0 ? counts[i] : QuantileAt(run[i]);
            }
        }
    }

    internal sealed override void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums)
    {
        if (Variance < ListedVariance)
        {
            Window.AddLogDensity(values, sign, sums);
        }
        else
        {
            base.AddLogDensity(values, sign, sums);
        }
    }

    /// <summary>
    /// Takes new parameters, given the third and fourth cumulants over the variance, and the mean's rounding.
    /// </summary>
    private protected void Reset(double third, double fourth, double meanRemainder = 0)
    {
        MarkChanged();
        _window?.Clear();
        double deviation = Math.Sqrt(Variance), whole = Math.Floor(Mean);
        _expansion = new(
            whole,
            Mean - whole + meanRemainder + 0.5 - (third / 6),
            deviation + (((5 * third * third / 36) - (fourth / 8) - (1.0 / 24)) / deviation),
            third / 6,
            ((fourth / 24) - (third * third / 18)) / deviation,
            0.05 / Variance,
            1e-14 * deviation);
    }

    private double Guess(double z) => Variance < 1 ? Mean : _expansion.Estimate(Math.Clamp(z, -Reach, Reach));

    /// <summary>The z up to which the expansion is worth starting a search from.</summary>
    private double Reach => 2 * Math.Sqrt(Variance);

    /// <summary>From z to the count, or to −1 if in doubt. Doubt is several times the first term left out.</summary>
    private readonly struct Expansion(
        double whole, double c0, double c1, double c2, double c3, double truncation, double rounding) : IKernel
    {
        public double Estimate(double z) => whole + c0 + (z * (c1 + (z * (c2 + (z * c3)))));

        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T>
        {
            T estimate = T.Fma(T.Fma(T.Fma(x, c3, c2), x, c1), x, c0), spread = T.Fma(x, x, 1.0);
            T doubt = T.Fma(spread, truncation, rounding) * spread;
            T count = T.Floor(estimate + doubt);
            return T.Select(count < estimate - doubt, count + whole, -1.0);
        }
    }
}

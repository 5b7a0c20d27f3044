using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>What <see cref="QuantileSearch"/> needs of a continuous law.</summary>
internal interface ISearchable
{
    /// <summary>The tails at x, and the log density there; NaN if there is none.</summary>
    Tails TailsAt(double x, out double logDensity);
}

/// <summary>Finds the quantile at a signed tail from a law's tails.</summary>
internal static class QuantileSearch
{
    /// <summary>
    /// An atom is taken to reach a probability that it misses by this relative amount. Otherwise rounding would decide
    /// ties, such as the 0.7 quantile of ten equal weights.
    /// </summary>
    public const double Tie = 2e-14;

    /// <summary>A Newton step from this near leaves an error of about its square.</summary>
    private const double Near = 1e-7;

    /// <summary>After this many steps every other one bisects, which ends any search within 128 more.</summary>
    private const int FreeSteps = 10;

    /// <summary>
    /// Newton's method on the logarithm of the tail, kept in a bracket. If <paramref name="anchor"/> is finite, it
    /// steps in the logarithm of the distance from there, in which a power law is a straight line.
    /// </summary>
    public static double Continuous<TLaw>(
        in TLaw law, double tail, double low, double high, double guess, double anchor)
        where TLaw : struct, ISearchable
    {
        AmbientCancellation.ThrowIfRequested();
        bool upper = tail < 0;
        double target = ScalarMath.Log(Math.Abs(tail));
        double x = guess > low && guess < high ? guess : Between(low, high);
        for (int steps = 1; x > low && x < high; steps++)
        {
            double logTail = law.TailsAt(x, out double logDensity).LogOf(upper);
            double overshoot = upper ? target - logTail : logTail - target;
            (low, high) = overshoot >= 0 ? (low, x) : (x, high);

            double reach = double.IsFinite(anchor) ? x - anchor : x, next = double.NaN;
            if (double.IsFinite(logDensity))
            {
                double share = -overshoot * ScalarMath.Exp(logTail - logDensity - ScalarMath.Log(Math.Abs(reach)))
                    * Math.Sign(reach);
                next = !double.IsFinite(anchor) ? x - (overshoot * ScalarMath.Exp(logTail - logDensity))
                    : share < -0.5 ? anchor + (reach * ScalarMath.Exp(share))
                    : x + (reach * Special.ExpM1(share));
                bool near = Math.Abs(overshoot) <= Near && Math.Abs(next - x) <= Near * Math.Abs(reach);
                if (near || (next == x && Math.Abs(overshoot) < 1))
                {
                    return Math.Clamp(next, low, high);
                }
            }

            x = next > low && next < high && (steps < FreeSteps || steps % 2 == 0) ? next : Between(low, high);
        }

        return high;
    }

    /// <summary>
    /// <see cref="Continuous{TLaw}"/> for any law, anchored at the end of the support on the tail's side.
    /// </summary>
    public static double Continuous(Distribution law, double tail, double low, double high, double guess) =>
        Continuous(new AnyLaw(law), tail, low, high, guess, tail > 0 ? law.Minimum : law.Maximum);

    /// <summary>For a law with atoms: strides out from the guess if they are whole numbers, then bisects.</summary>
    public static double WithAtoms(Distribution law, double tail, double guess)
    {
        AmbientCancellation.ThrowIfRequested();

        // The bracket starts below the least atom, even where that is too large for subtracting 1 to move it.
        bool whole = law.IsInteger;
        double low = Math.Min(whole ? law.Minimum - 1 : law.Minimum, Math.BitDecrement(law.Minimum));
        double high = law.Maximum;
        double x = whole ? Math.Clamp(Math.Floor(guess), law.Minimum, high - 1 < law.Minimum ? high : high - 1) : low;
        for (double stride = Math.Max(1, Math.Floor(Math.Abs(x) * 1e-15)); x > low && x < high; stride *= 2)
        {
            (low, high, x) = Reaches(law, x, tail) ? (low, x, x - stride) : (x, high, x + stride);
        }

        while (true)
        {
            x = whole && double.IsFinite(high - low) ? Math.Floor(low + ((high - low) / 2)) : Between(low, high);
            if (x <= low || x >= high)
            {
                return high + 0.0;
            }

            (low, high) = Reaches(law, x, tail) ? (low, x) : (x, high);
        }
    }

    /// <summary>
    /// The CDF is level across a gap in the support. If x lies past one at that level, gives its start.
    /// </summary>
    public static double StartOfTie(Distribution law, double tail, double x)
    {
        double start = double.NaN;
        for (Stretch stretch = law.StretchFrom(law.Minimum); stretch.End < x; stretch = law.StretchFrom(stretch.End))
        {
            start = law.StretchFrom(stretch.End).Start > stretch.End ? stretch.End : start;
        }

        return start < x && Reaches(law, start, tail) ? start : x;
    }

    private static bool Reaches(Distribution law, double x, double tail) =>
        tail > 0 ? law.TailsAt(x).Lower * (1 + Tie) >= tail : law.TailsAt(x).Upper * (1 - Tie) <= -tail;

    /// <summary>The double with as many others between it and each end.</summary>
    private static double Between(double low, double high)
    {
        long a = Flip(BitConverter.DoubleToInt64Bits(low)), b = Flip(BitConverter.DoubleToInt64Bits(high));
        return BitConverter.Int64BitsToDouble(Flip((a & b) + ((a ^ b) >> 1)));

        static long Flip(long bits) => bits < 0 ? long.MinValue - bits : bits;
    }

    private readonly struct AnyLaw(Distribution law) : ISearchable
    {
        public Tails TailsAt(double x, out double logDensity)
        {
            logDensity = law.HasDensity ? law.LogDensity(x) : double.NaN;
            return law.TailsAt(x);
        }
    }
}

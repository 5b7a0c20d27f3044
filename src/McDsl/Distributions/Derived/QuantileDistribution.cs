using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.Distributions
{
    /// <summary>
    /// The law with a user's quantile function. It takes p, so the upper tail is resolved only to 1e-16. The CDF is
    /// found by bisection, and the density by differences.
    /// </summary>
    internal sealed class QuantileDistribution : DerivedLaw, IIntervalMass
    {
        private const double BelowOne = 1 - (1.0 / (1L << 53));

        /// <summary>The function is checked at this many even steps, which find a level part of 0.2 %.</summary>
        private const int Probes = 1024;

        /// <summary>The least atom sought at an end. Beyond it, floats and root finders make false ones.</summary>
        private const double LeastEndAtom = 1e-7;

        /// <summary>Enough for the moments to close in on each of a thousand steps.</summary>
        private const int SteppedHalvings = 10_000;

        private readonly Func<double, double> _quantile;
        private readonly int _infiniteProbes;

        public QuantileDistribution(Func<double, double> quantile)
        {
            _quantile = quantile;
            double first = At(0.5 / Probes), previous = first;
            bool level = false, whole = double.IsInteger(first);
            for (int i = 1; i < Probes; i++)
            {
                double p = (i + 0.5) / Probes, x = At(p);
                if (x < previous)
                {
                    throw Refuse($"must not decrease, but falls from {previous} to {x} by p = {p}");
                }

                _infiniteProbes += double.IsInfinity(x) ? 1 : 0;
                (level, whole, previous) = (level || x == previous, whole && double.IsInteger(x), x);
            }

            // A loss that is 0 but for a rare event looks whole until far out.
            for (double tail = 0.25 / Probes; whole && tail > 1e-15; tail /= 1.5)
            {
                whole = double.IsInteger(At(tail)) && double.IsInteger(At(1 - tail));
            }

            // Doubles from 2^52 up are all whole, and so show nothing.
            IsInteger = whole && Math.Max(-first, previous) < 1e12;
            SetSupport(End(0, first, double.NegativeInfinity), End(1, previous, double.PositiveInfinity));
            double spread = At(0.75) - At(0.25);
            HasAtoms = level || IsInteger || IsAtom(Minimum, 1, spread) || IsAtom(Maximum, -1, spread);
        }

        internal override bool IsInteger { get; }

        internal override bool IsDiscrete => IsInteger;

        internal override bool HasAtoms { get; }

        internal override bool HasDensity => IsDiscrete || !HasAtoms;

        // The function is not asked for the CDF far out, where it may fail.
        internal override double MassBeyondRange => _infiniteProbes / (double)Probes;

        public override string ToString() => Describe("FromQuantile", Minimum, Maximum);

        public double LogMassBetween(double a, double b) =>
            ScalarMath.Log(Math.Max(Cdf(b) - IntervalMass.TailsBefore(this, a).Lower, 0));

        /// <summary>The moments of the law truncated to an interval, from the same function over a part of p.</summary>
        public NumericalMoments MomentsBetween(double min, double max)
        {
            double from = IntervalMass.TailsBefore(this, min).Lower, width = Cdf(max) - from;
            var part = new QuantileDistribution(
                p => Math.Clamp(At(Math.Clamp(from + (p * width), Limits.LeastNormal, BelowOne)), min, max));

            // An upper tail is resolved as far as the whole law's, which is less far relative to the part.
            int depth = NumericalMoments.ShallowDepth + (max < Maximum ? 0 : Math.ILogB(width));
            return part.MomentsTo(Math.Max(depth, 16));
        }

        internal override double QuantileAt(double tail) => At(ToProbability(tail));

        internal override void Invert(Span<double> points)
        {
            (double least, double most) = (Lowest, Highest);
            foreach (ref double point in points)
            {
                point = Math.Clamp(QuantileAt(point), least, most);
            }
        }

        private protected override NumericalMoments FindMoments() => MomentsTo(NumericalMoments.ShallowDepth);

        private protected override double QuantileCore(double p) => At(p);

        private protected override Tails TailsInside(double x) => Tails.From(Level(x), upper: false);

        private protected override double LogDensityInside(double x)
        {
            if (IsDiscrete)
            {
                return ScalarMath.Log(Level(x) - Level(x - 1));
            }

            if (HasAtoms)
            {
                throw new NotSupportedException(
                    "FromQuantile: the function is level in places, so there is no density.");
            }

            // One over the quantile's slope, by a central difference that is widened until x moves beyond rounding.
            // A step of 1e-5 balances the difference's own error against the rounding of p.
            double p = Level(x), room = Math.Min(p, 1 - p);
            for (double step = Math.Max(1e-5 * room, p > 0.5 ? 2e-16 : 1e-305); ; step *= 16)
            {
                double from = Math.Max(p - step, 1e-308), to = Math.Min(p + step, BelowOne), rise = At(to) - At(from);
                if (rise > 1e-9 * Math.Abs(x) || step > 0.01)
                {
                    return ScalarMath.Log(to - from) - ScalarMath.Log(rise);
                }
            }
        }

        private static ArgumentException Refuse(FormattableString fault) =>
            Fault.In("FromQuantile", "quantile", $"the quantile function {FormattableString.Invariant(fault)}");

        private static double ToProbability(double tail) => tail > 0 ? tail : Math.Min(1 + tail, BelowOne);

        private NumericalMoments MomentsTo(int depth) =>
            NumericalMoments.Of(this, depth, HasAtoms ? SteppedHalvings : null);

        private double At(double p)
        {
            AmbientCancellation.ThrowIfRequested();
            return _quantile(p) is var x && double.IsNaN(x) ? throw Refuse($"is NaN at p = {p}") : x;
        }

        /// <summary>The function at or near 0 or 1, where it need not be defined; NaN if it is not.</summary>
        private double TryAt(double p)
        {
            try
            {
                return _quantile(p);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // A root finder, for one, throws an exception of its own kind there.
                return double.NaN;
            }
        }

        private double End(double p, double inner, double unbounded)
        {
            // A function such as tan(π (p − 1/2)) is finite at its ends only through rounding.
            double end = TryAt(p);
            bool plausible = (p == 0 ? end <= inner : end >= inner) && Math.Abs(end) < 1e12 * (1 + Math.Abs(inner));
            return plausible ? end + 0.0 : unbounded;
        }

        /// <summary>
        /// Whether the function rests at an end of the support, as a capped loss does. One that only rounds to the end
        /// leaves it by little more than rounding.
        /// </summary>
        private bool IsAtom(double end, int side, double spread)
        {
            double tail = LeastEndAtom;
            while (double.IsFinite(end) && tail < 0.1 && TryAt(ToProbability(side * tail)) == end)
            {
                tail *= 2;
            }

            return tail > LeastEndAtom
                && Math.Abs(TryAt(ToProbability(side * 2 * tail)) - end) > (1e-9 * spread) + (1e-12 * Math.Abs(end));
        }

        /// <summary>The greatest p whose quantile is at most x.</summary>
        private double Level(double x)
        {
            // The bracket grows outward, because a user's function may fail at a tiny p that x has no need of.
            double below = 0.5, above = 1;
            while (below > 0 && At(below) > x)
            {
                (below, above) = (below / 256, below);
            }

            long low = BitConverter.DoubleToInt64Bits(below), high = BitConverter.DoubleToInt64Bits(above);
            while (high - low > 1)
            {
                long middle = (low + high) / 2;
                (low, high) = At(BitConverter.Int64BitsToDouble(middle)) <= x ? (middle, high) : (low, middle);
            }

            double p = BitConverter.Int64BitsToDouble(low);
            return p == BelowOne ? 1 : p;
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The law of quantile(U), for U uniform between 0 and 1: the inverse transform.</summary>
        /// <param name="quantile">A pure function that does not decrease. It is called once for each draw.</param>
        /// <exception cref="ArgumentException">The function decreases or is NaN.</exception>
        public static Distribution FromQuantile(Func<double, double> quantile)
        {
            ArgumentNullException.ThrowIfNull(quantile);
            return new QuantileDistribution(quantile);
        }
    }
}

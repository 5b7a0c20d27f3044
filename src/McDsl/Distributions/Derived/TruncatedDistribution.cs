using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>
    /// A law conditioned on min ≤ X ≤ max: f(x) / P(min ≤ X ≤ max) there. Every probability is a logarithm, so the
    /// interval may lie where they all underflow. The relative error is about 1e-15 times that logarithm.
    /// </summary>
    internal sealed class TruncatedDistribution : DerivedLaw, IIntervalMass
    {
        private const string Name = "Truncate";

        /// <summary>Beyond this, the logarithm's rounding alone would be an error of 1e-6 in every tail.</summary>
        private const double LeastLogMass = -1e10;

        private Distribution _law = null!;
        private (long Revision, double Min, double Max) _given;
        private Tails _beforeMin, _atMax;
        private double _logMass;
        private Truncation _map;

        internal override bool IsDiscrete => _law.IsDiscrete;

        internal override bool HasAtoms => _law.HasAtoms;

        internal override bool IsInteger => _law.IsInteger;

        internal override bool HasDensity => _law.HasDensity;

        internal override double MassBeyondRange =>
            _law.MassBeyondRange > Limits.MostMassBeyondRange * ScalarMath.Exp(_logMass) ? base.MassBeyondRange : 0;

        internal override string? RangeMistake => _law.RangeMistake;

        /// <summary>The law before this and any earlier truncation.</summary>
        private Distribution Uncut => _law is TruncatedDistribution earlier ? earlier.Uncut : _law;

        public Distribution Set(Distribution law, Argument min, Argument max)
        {
            if (!(min.Value <= max.Value))
            {
                throw double.IsNaN(min.Value)
                    ? min.Refuse(Name, nameof(min), "a number")
                    : max.Refuse(Name, nameof(max), $"at least {min.Describe("min")}");
            }

            if (min.Value <= law.Minimum && max.Value >= law.Maximum)
            {
                return law;
            }

            if (law != _law || (law.Revision, min.Value, max.Value) != _given)
            {
                Prepare(law, min, max);
            }

            return this;
        }

        public override string ToString() => $"{_law} truncated to [{Format(_given.Min)}, {Format(_given.Max)}]";

        public double LogMassBetween(double a, double b) =>
            IntervalMass.Log(_law, Math.Max(a, Minimum), Math.Min(b, Maximum)) - _logMass;

        internal override Distribution AsInFirstRelease() =>
            _law.AsInFirstRelease() is var law && law == _law ? this : law.Truncate(_given.Min, _given.Max);

        internal override double QuantileAt(double tail)
        {
            double mapped = Kernels.At(_map, tail), size = Math.Abs(mapped);
            double guess = size <= Limits.LeastNormal ? double.NaN
                : mapped > 0 ? _law.Quantile(size)
                : _law.UpperQuantile(size);
            if (_map.IsUseful && !_map.Loses(tail))
            {
                return Math.Clamp(guess, Minimum, Maximum);
            }

            double end = tail > 0 ? Minimum : Maximum, otherEnd = tail > 0 ? Maximum : Minimum;
            if (HasAtoms)
            {
                return QuantileSearch.WithAtoms(this, tail, double.IsFinite(guess) ? guess : Minimum);
            }

            // Near a finite end the density is about constant; out towards an infinite one, it is about exponential.
            if (HasDensity && double.IsFinite(end))
            {
                guess = end + (tail * ScalarMath.Exp(-LogDensity(end)));
                if (guess == end && double.IsFinite(LogDensity(end)))
                {
                    return end;
                }
            }
            else if (HasDensity && double.IsNaN(guess))
            {
                guess = otherEnd
                    + (Math.Sign(tail) * ScalarMath.Log(Math.Abs(tail)) * ScalarMath.Exp(-LogDensity(otherEnd)));
            }

            return QuantileSearch.Continuous(this, tail, Minimum, Maximum, guess);
        }

        [MethodImpl(Lanes.Hot)]
        internal override void Invert(Span<double> points)
        {
            if (!_map.IsUseful)
            {
                base.Invert(points);
                return;
            }

            Span<double> buffer = stackalloc double[Kernels.Run];
            var finish = new Truncation.Finish(_map, Lowest, Highest);
            long lostBits = BitConverter.DoubleToInt64Bits(Truncation.Finish.Lost);
            for (int start = 0; start < points.Length; start += Kernels.Run)
            {
                Span<double> run = points.Slice(start, Math.Min(Kernels.Run, points.Length - start));
                Span<double> values = buffer[..run.Length];
                Kernels.Map(_map, run, values);
                _law.Invert(values);
                Kernels.Zip(finish, values, run);

                // As bits, the marks are found a vector at a time.
                while (MemoryMarshal.Cast<double, long>(values).IndexOf(lostBits) is >= 0 and int lost)
                {
                    values[lost] = Math.Clamp(InvertAlone(run[lost]), Lowest, Highest);
                }

                values.CopyTo(run);
            }
        }

        internal override void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums)
        {
            Span<double> buffer = stackalloc double[Kernels.Run];
            for (int start = 0; start < values.Length; start += Kernels.Run)
            {
                ReadOnlySpan<double> run = values.Slice(start, Math.Min(Kernels.Run, values.Length - start));
                Span<double> logs = buffer[..run.Length];
                logs.Fill(-_logMass);
                _law.AddLogDensity(run, 1, logs);
                Kernels.Zip(new CutOff(Minimum, Maximum), logs, run);
                Kernels.Add(default(Unchanged), logs, sign, sums[start..]);
            }
        }

        internal override Stretch StretchFrom(double x)
        {
            Stretch stretch = _law.StretchFrom(Math.Max(x, Minimum));
            return stretch.Start < Maximum || (stretch.Start == Maximum && HasAtoms)
                ? new(stretch.Start, Math.Min(stretch.End, Maximum))
                : Stretch.None;
        }

        private protected override Tails TailsInside(double x)
        {
            Tails at = _law.TailsAt(x);
            double lower = IntervalMass.Log(_law, Minimum, _beforeMin, x, at) - _logMass;
            double next = HasAtoms ? Math.BitIncrement(x) : x;
            return lower < -Special.Ln2
                ? Tails.FromLog(lower, upper: false)
                : Tails.FromLog(IntervalMass.Log(_law, next, at, Maximum, _atMax) - _logMass, upper: true);
        }

        private protected override double LogDensityInside(double x) => _law.LogDensity(x) - _logMass;

        private protected override NumericalMoments FindMoments() => Uncut switch
        {
            MixtureDistribution mixture => MomentsOf(mixture),
            QuantileDistribution function => function.MomentsBetween(Minimum, Maximum),
            _ => base.FindMoments(),
        };

        /// <summary>A mixture's come from its components, since its quantile may have many steps and kinks.</summary>
        private NumericalMoments MomentsOf(MixtureDistribution mixture)
        {
            Distribution law = Mixture(
            [
                .. from part in mixture.Parts
                   let logMass = Keep(part.Law, Minimum, Maximum).LogMass
                   where logMass > LeastLogMass
                   select (ScalarMath.Exp(part.LogWeight + logMass - _logMass), part.Law.Truncate(Minimum, Maximum)),
            ]);
            return new(law.Mean, law.Variance);
        }

        /// <summary>What is left of a law. The logarithm is NaN if nothing is.</summary>
        private static (Stretch Hull, Tails BeforeMin, Tails AtMax, double LogMass) Keep(
            Distribution law, double min, double max)
        {
            (double first, double last) = Support.Hull(law, min, max);
            Tails beforeMin = IntervalMass.TailsBefore(law, first), atMax = law.TailsAt(last);
            double logMass = first <= last ? IntervalMass.Log(law, first, beforeMin, last, atMax) : double.NaN;
            return (new(first, last), beforeMin, atMax, logMass);
        }

        private void Prepare(Distribution law, Argument min, Argument max)
        {
            if (!law.HasQuantile)
            {
                throw new ArgumentException($"{Name}: {law} has no CDF, so it cannot be truncated.", nameof(law));
            }

            ((double first, double last), Tails beforeMin, Tails atMax, double logMass) =
                Keep(law, min.Value, max.Value);
            if (!(logMass > LeastLogMass))
            {
                throw new ArgumentException(
                    $"{Name}: {law} has {(double.IsFinite(logMass) ? "too little" : "no")} probability from "
                        + $"{min.Describe("min")} to {max.Describe("max")}.",
                    min.Member ?? max.Member ?? nameof(min));
            }

            Forget();
            SetSupport(first, last);
            (_law, _given) = (law, (law.Revision, min.Value, max.Value));
            (_beforeMin, _atMax, _logMass) = (beforeMin, atMax, logMass);

            // A user's quantile function is all that is known of its law, so no search can win back what the map loses.
            _map = new(beforeMin, atMax, logMass, acceptsRounding: Uncut is QuantileDistribution { HasAtoms: false });
        }

        /// <summary>The bulk quantile of a point that the map loses.</summary>
        private double InvertAlone(double tail)
        {
            Span<double> lanes = stackalloc double[Lanes.Count];
            lanes.Fill(tail);
            base.Invert(lanes);
            return lanes[0];
        }

        private readonly struct CutOff(double minimum, double maximum) : IPairKernel
        {
            [MethodImpl(Lanes.Inline)]
            public T Apply<T>(T x, T y)
                where T : struct, IReals<T> => T.Select((y < minimum) | (y > maximum), double.NegativeInfinity, x);
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>This law conditioned on min ≤ X ≤ max. Either bound may be infinite.</summary>
        /// <exception cref="ArgumentException">The interval has no probability.</exception>
        public Distribution Truncate(double min, double max) => new TruncatedDistribution().Set(this, min, max);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Truncate"/>. An absent bound is infinite.</summary>
        public Distribution Truncate(Distribution law, Argument min, Argument max) =>
            Recycle<TruncatedDistribution>().Set(law, min, max);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Distributions
{
    /// <summary>A mixture: f(x) = Σ weight f_component(x), with weights that sum to 1.</summary>
    internal sealed class MixtureDistribution : DerivedLaw, IIntervalMass
    {
        private readonly (double Weight, double LogWeight, Distribution Law)[] _parts;
        private readonly AtomIndex _choice = new();

        public MixtureDistribution(ReadOnlySpan<(double Weight, Distribution Law)> components)
            : this(Normalise(components))
        {
        }

        private MixtureDistribution((double Weight, double LogWeight, Distribution Law)[] parts)
        {
            _parts = parts;
            for (int i = 0; i < _parts.Length; i++)
            {
                _choice.Add(i, _parts[i].Weight);
            }

            _choice.Finish();
            SetSupport(_parts.Min(part => part.Law.Minimum), _parts.Max(part => part.Law.Maximum));
            IsDiscrete = _parts.All(part => part.Law.IsDiscrete);
            IsInteger = _parts.All(part => part.Law.IsInteger);
            HasAtoms = _parts.Any(part => part.Law.HasAtoms);
            HasQuantile = _parts.All(part => part.Law.HasQuantile);
            MassBeyondRange = _parts.Sum(part => part.Weight * part.Law.MassBeyondRange);
            HasDensity = IsDiscrete == HasAtoms && _parts.All(part => part.Law.HasDensity);
        }

        public override double Mean => _parts.Sum(part => part.Weight * part.Law.Mean);

        public override double Variance => Mean is var mean && double.IsFinite(mean)
            ? _parts.Sum(part => part.Weight * (part.Law.Variance + ScalarMath.Pow(part.Law.Mean - mean, 2)))
            : Math.Abs(mean);

        public IReadOnlyList<(double Weight, double LogWeight, Distribution Law)> Parts => _parts;

        internal override bool IsDiscrete { get; }

        internal override bool IsInteger { get; }

        internal override bool HasAtoms { get; }

        internal override bool HasQuantile { get; }

        internal override bool HasDensity { get; }

        internal override double MassBeyondRange { get; }

        internal override string? RangeMistake =>
            _parts.MaxBy(part => part.Weight * part.Law.MassBeyondRange).Law.RangeMistake;

        public override string ToString() =>
            $"Mixture({string.Join(" + ", _parts.Select(part => Invariant($"{part.Weight:G6} {part.Law}")))})";

        public double LogMassBetween(double a, double b)
        {
            double sum = double.NegativeInfinity;
            foreach ((_, double logWeight, Distribution law) in _parts)
            {
                sum = Special.LogSum(sum, logWeight + IntervalMass.Log(law, a, b));
            }

            return sum;
        }

        internal override Distribution AsInFirstRelease()
        {
            var parts = Array.ConvertAll(_parts, part => part with { Law = part.Law.AsInFirstRelease() });
            return parts.SequenceEqual(_parts) ? this : new MixtureDistribution(parts);
        }

        internal override double QuantileAt(double tail)
        {
            if (HasAtoms)
            {
                return QuantileSearch.WithAtoms(this, tail, 0);
            }

            // The quantile lies among the components' own.
            double low = double.PositiveInfinity, high = double.NegativeInfinity;
            foreach ((_, _, Distribution law) in _parts)
            {
                double own = tail > 0 ? law.Quantile(tail) : law.UpperQuantile(-tail);
                (low, high) = (Math.Min(low, own), Math.Max(high, own));
            }

            return QuantileSearch.StartOfTie(
                this, tail, QuantileSearch.Continuous(this, tail, low, high, (low / 2) + (high / 2)));
        }

        /// <summary>
        /// Composition, a granule at a time: each lane takes its value from the component that it chose.
        /// </summary>
        [MethodImpl(Lanes.Hot)]
        internal override void Draw(ref RandomStream stream, Span<double> values)
        {
            Span<double> choices = stackalloc double[Lanes.Granule], draws = stackalloc double[Lanes.Granule];
            for (int start = 0; start < values.Length; start += Lanes.Granule)
            {
                stream.NextTails(choices);
                _choice.Invert(choices);
                for (int waiting = (1 << Lanes.Granule) - 1; waiting != 0;)
                {
                    double chosen = choices[BitOperations.TrailingZeroCount(waiting)];
                    _parts[(int)chosen].Law.Draw(ref stream, draws);

                    // Every waiting lane takes a value. Those that chose another component overwrite it later.
                    for (int rest = waiting; rest != 0; rest &= rest - 1)
                    {
                        int lane = BitOperations.TrailingZeroCount(rest);
                        values[start + lane] = draws[lane];
                        waiting ^= Unsafe.BitCast<bool, byte>(choices[lane] == chosen) << lane;
                    }
                }
            }
        }

        internal override void AddLogDensity(ReadOnlySpan<double> values, double sign, Span<double> sums)
        {
            RequireDensity();
            Span<double> totals = stackalloc double[Kernels.Run], terms = stackalloc double[Kernels.Run];
            for (int start = 0; start < values.Length; start += Kernels.Run)
            {
                ReadOnlySpan<double> run = values.Slice(start, Math.Min(Kernels.Run, values.Length - start));
                for (int i = 0; i < _parts.Length; i++)
                {
                    Span<double> logs = (i == 0 ? totals : terms)[..run.Length];
                    logs.Fill(_parts[i].LogWeight);
                    _parts[i].Law.AddLogDensity(run, 1, logs);
                    if (i > 0)
                    {
                        Kernels.Zip(default(LogSum), totals[..run.Length], logs);
                    }
                }

                Kernels.Add(default(Unchanged), totals[..run.Length], sign, sums[start..]);
            }
        }

        internal override Stretch StretchFrom(double x)
        {
            Stretch first = Stretch.None;
            foreach ((_, _, Distribution law) in _parts)
            {
                Stretch own = law.StretchFrom(x);
                if (double.IsNaN(first.Start) || own.Start < first.Start
                    || (own.Start == first.Start && own.End > first.End))
                {
                    first = own;
                }
            }

            return IsDiscrete && !IsInteger && first.Start < first.End ? BeforeFractions(first) : first;
        }

        private protected override Tails TailsInside(double x)
        {
            Tails tails = TailSum(x, upper: false);
            return tails.Lower <= 0.5 ? tails : TailSum(x, upper: true);
        }

        private protected override double LogDensityInside(double x)
        {
            RequireDensity();
            double sum = double.NegativeInfinity;
            foreach ((_, double logWeight, Distribution law) in _parts)
            {
                sum = Special.LogSum(sum, logWeight + law.LogDensity(x));
            }

            return sum;
        }

        private static (double, double, Distribution)[] Normalise(
            ReadOnlySpan<(double Weight, Distribution Law)> components)
        {
            (double Weight, Distribution Law)[] given = [.. components];
            double[] weights = [.. given.Select(part => part.Weight)];
            Weights.Check(weights, "Mixture", nameof(components));
            if (Array.FindIndex(given, part => part.Law is null) is >= 0 and int missing)
            {
                throw new ArgumentException($"Mixture: the law of components[{missing}] is null.", nameof(components));
            }

            var normaliser = new Weights(weights);
            return
            [
                .. from part in given
                   let share = normaliser.Share(part.Weight)
                   where share > 0
                   select (share, ScalarMath.Log(share), part.Law),
            ];
        }

        /// <summary>Ends a run of whole numbers before another component's atom can fall between two of them.</summary>
        private Stretch BeforeFractions(Stretch run)
        {
            foreach ((_, _, Distribution law) in _parts)
            {
                Stretch next = law.IsInteger ? Stretch.None : law.StretchFrom(Math.BitIncrement(run.Start));
                next = next.Start < next.End ? Support.After(law, next) : next;
                run = next.Start < run.End ? run with { End = Math.Floor(next.Start) } : run;
            }

            return run;
        }

        private Tails TailSum(double x, bool upper)
        {
            double sum = 0, logSum = double.NegativeInfinity;
            foreach ((double weight, _, Distribution law) in _parts)
            {
                sum += weight * law.TailsAt(x).Of(upper);
            }

            // A term that underflowed is under 1e-17 of such a sum.
            if (sum > 1e-290)
            {
                return Tails.From(sum, upper);
            }

            foreach ((_, double logWeight, Distribution law) in _parts)
            {
                logSum = Special.LogSum(logSum, logWeight + law.TailsAt(x).LogOf(upper));
            }

            return Tails.FromLog(logSum, upper);
        }

        private void RequireDensity()
        {
            if (IsDiscrete != HasAtoms)
            {
                throw new NotSupportedException($"{this} has both atoms and a continuous part, so it has no density.");
            }
        }

        /// <summary>ln(e^x + e^y). A term smaller by e^40 is under 1e-17 of the sum, and is dropped.</summary>
        private readonly struct LogSum : IPairKernel
        {
            [MethodImpl(Lanes.Inline)]
            public T Apply<T>(T x, T y)
                where T : struct, IReals<T>
            {
                T gap = T.Abs(x - y);
                return T.AtLeast(x, y) + ((gap < 40.0) & T.Log(T.Exp(-T.AtMost(gap, 40.0)) + 1.0));
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The law that picks a component by its weight, and then draws from it.</summary>
        /// <param name="components">
        /// Weights, none negative, and their laws. The weights are divided by their sum.
        /// </param>
        public static Distribution Mixture(params ReadOnlySpan<(double Weight, Distribution Law)> components) =>
            new MixtureDistribution(components);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>
    /// Von Neumann's acceptance-rejection: a proposal x is kept with probability f(x) / (bound g(x)). Everything but
    /// pseudo-random draws comes from integrating or summing f over the proposal's support, on first use.
    /// </summary>
    internal sealed class RejectionDistribution : Law
    {
        private const string Name = "Rejection";

        /// <summary>A granule that takes more proposals than this shows a rate under about 1e-5.</summary>
        private const int MaxProposals = Lanes.Granule * 100_000;

        /// <summary>A bound that is exact may seem to be exceeded by this much, through rounding.</summary>
        private const double Rounding = 1e-9;

        private readonly UserDensity _density;
        private readonly Distribution _proposal;
        private readonly double _bound;
        private readonly Lazy<(Law Law, double Total)> _normalised;

        public RejectionDistribution(Func<double, double> unnormalised, Distribution proposal, Argument bound)
        {
            (_density, _proposal, _bound) = (new(unnormalised, Name), proposal, bound.Positive(Name, nameof(bound)));
            if (!proposal.HasDensity)
            {
                throw new ArgumentException($"{Name}: the proposal {proposal} has no density.", nameof(proposal));
            }

            SetSupport(proposal.Minimum, proposal.Maximum);

            // The other modes would keep a cancellation, and throw it at every later run.
            _normalised = new(() => IsDiscrete ? Sum() : Integrate(), LazyThreadSafetyMode.PublicationOnly);
        }

        public override double Mean => Normalised.Mean;

        public override double Variance => Normalised.Variance;

        public override double AcceptanceRate => _normalised.Value.Total / _bound is var rate && rate <= 1 + 1e-6
            ? Math.Min(rate, 1)
            : throw new Argument(_bound, null).Refuse(
                Name, "bound", $"at least the density's integral, {Format(_normalised.Value.Total)}");

        internal override bool IsDiscrete => _proposal.IsDiscrete;

        internal override bool IsInteger => _proposal.IsInteger;

        internal override double MassBeyondRange => _proposal.MassBeyondRange;

        internal override string? RangeMistake => _proposal.RangeMistake;

        private Law Normalised => _normalised.Value.Law;

        public override string ToString() => $"{Name}(proposal {_proposal}, bound {Format(_bound)})";

        internal override Distribution AsInFirstRelease() =>
            _proposal.AsInFirstRelease() is var proposal && proposal == _proposal
                ? this
                : new RejectionDistribution(_density.Unchecked, proposal, _bound);

        internal override double QuantileAt(double tail) => Normalised.QuantileAt(tail);

        internal override void Invert(Span<double> points) => Normalised.Invert(points);

        internal override Stretch StretchFrom(double x) => Normalised.StretchFrom(x);

        /// <summary>
        /// Spare proposals are dropped after each granule, so draws do not depend on how a column is cut.
        /// </summary>
        [MethodImpl(Lanes.Hot)]
        internal override void Draw(ref RandomStream stream, Span<double> values)
        {
            Span<double> points = stackalloc double[Lanes.Granule], ceilings = stackalloc double[Lanes.Granule];
            Span<double> levels = stackalloc double[Lanes.Granule];
            for (int filled = 0; filled < values.Length;)
            {
                for (int end = filled + Lanes.Granule, proposals = 0; filled < end; proposals += Lanes.Granule)
                {
                    if (proposals == MaxProposals)
                    {
                        throw Hopeless(Lanes.Granule - end + filled);
                    }

                    _proposal.Draw(ref stream, points);
                    stream.NextUniform(levels);
                    ceilings.Clear();
                    _proposal.AddLogDensity(points, 1, ceilings);
                    Columns.Exp(ceilings);
                    for (int i = 0; i < points.Length && filled < end; i++)
                    {
                        double height = _density.At(points[i]), ceiling = _bound * ceilings[i];
                        if (height > (ceiling * (1 + Rounding)) + Limits.LeastNormal)
                        {
                            throw Exceeded(points[i], height / ceilings[i]);
                        }

                        values[filled] = points[i];
                        filled += Unsafe.BitCast<bool, byte>(levels[i] * ceiling < height);
                    }
                }
            }
        }

        private protected override Tails TailsInside(double x) => Normalised.TailsAt(x);

        private protected override double LogDensityInside(double x) => Normalised.LogDensity(x);

        private static ArgumentException Hopeless(int accepted) => Fault.In(
            Name,
            "bound",
            $"the acceptance rate is hopeless: {accepted} of {MaxProposals} proposals were accepted",
            "Use a smaller bound, a proposal nearer the density, or FromDensity.");

        private ArgumentException Exceeded(double x, double needed) => Fault.In(
            Name,
            "bound",
            $"the bound {_bound} is exceeded at x = {x}, which needs {needed}",
            "The density must be at most the bound times the proposal's density.");

        private (Law, double) Integrate()
        {
            // The proposal says where the mass is, however narrow.
            double[] hints =
            [
                .. Enumerable.Range(1, 255).Select(i => _proposal.Quantile(i / 256.0)),
                .. Enumerable.Range(9, 40).SelectMany(
                    i => new[] { _proposal.Quantile(Math.ScaleB(1, -i)), _proposal.UpperQuantile(Math.ScaleB(1, -i)) }),
            ];
            var restricted = new UserDensity(x => _proposal.StretchFrom(x).Start > x ? 0 : _density.Unchecked(x), Name);
            var law = new DensityDistribution(restricted, Minimum, Maximum, hints, Name);
            return (law, law.Total);
        }

        /// <summary>The density is under the proposal's, so it has next to nothing where that has not.</summary>
        private (double First, double Last) RangeToSum()
        {
            for (double reach = 1e-300; reach < 1e-12; reach = Math.Sqrt(reach))
            {
                double first = _proposal.Quantile(reach), last = _proposal.UpperQuantile(reach);
                if (Support.CountAtoms(_proposal, first, last) <= TableDistribution.MaxListed)
                {
                    return (first, last);
                }
            }

            throw new NotSupportedException($"{this} has too many values to sum, so it can only be drawn from.");
        }

        private (Law, double) Sum()
        {
            (double first, double last) = RangeToSum();
            List<double> values = [], weights = [];
            double total = 0;
            for (double x = first; x <= last; x = Support.AtomAfter(_proposal, x))
            {
                // A formula such as 3^k / k! turns to ∞ / ∞ long after it has ceased to matter.
                if (!double.IsFinite(_density.Unchecked(x)) && weights.Count > 0 && weights[^1] < 1e-20 * total)
                {
                    break;
                }

                values.Add(x);
                weights.Add(_density.At(x));
                total += weights[^1];
            }

            return total > 0
                ? (new TableDistribution(Name, [.. values], [.. weights]), total)
                : throw _density.Refuse($"is 0 at every value of {_proposal}");
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// The law whose density is proportional to a function, drawn by acceptance-rejection. It is discrete if the
        /// proposal is.
        /// A draw throws <see cref="ArgumentException"/> if it finds the bound exceeded, or a rate under 1e-5.
        /// </summary>
        /// <param name="unnormalised">
        /// A pure function, not negative. Only its values on the proposal's support count.
        /// </param>
        /// <param name="proposal">The law that candidates are drawn from.</param>
        /// <param name="bound">A number with unnormalised(x) ≤ bound × proposal.Density(x) for every x.</param>
        public static Distribution Rejection(Func<double, double> unnormalised, Distribution proposal, double bound)
        {
            ArgumentNullException.ThrowIfNull(unnormalised);
            ArgumentNullException.ThrowIfNull(proposal);
            return new RejectionDistribution(unnormalised, proposal, bound);
        }
    }
}

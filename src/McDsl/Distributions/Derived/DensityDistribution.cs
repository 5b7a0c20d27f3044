using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The law with a user's unnormalised density, by numerical integration and inversion.</summary>
    internal sealed class DensityDistribution : DerivedLaw
    {
        private readonly UserDensity _density;
        private readonly string _description;
        private readonly Panel[] _panels;
        private readonly Stretch[] _stretches;

        // Each panel's start, and the mass below and above it.
        private readonly double[] _starts, _below, _above;

        public DensityDistribution(UserDensity density, double lower, double upper, double[] hints, string description)
        {
            (_density, _description) = (density, description);
            Panel[] all = DensityPanels.Of(density, lower, upper, hints);
            _panels = [.. all.Where(panel => panel.Mass > 0)];
            _stretches = Stretches(all);
            SetSupport(_stretches[0].Start, _stretches[^1].End);
            _starts = [.. _panels.Select(panel => panel.From)];
            (_below, _above) = (new double[_panels.Length], new double[_panels.Length]);
            CompensatedSum below = default, above = default;
            for (int i = 0; i < _panels.Length; i++)
            {
                (_below[i], _above[^(i + 1)]) = (below.Value, above.Value);
                below.Add(_panels[i].Mass);
                above.Add(_panels[^(i + 1)].Mass);
            }

            Total = below.Value;
        }

        /// <summary>The integral of the density as given.</summary>
        public double Total { get; }

        public override string ToString() => _description;

        internal override double QuantileAt(double tail)
        {
            // The first panel that reaches the tail. The search then needs only that panel's integral.
            double mass = Math.Abs(tail) * Total;
            int low = 0, high = _panels.Length - 1;
            while (low < high)
            {
                int middle = (low + high) / 2;
                bool reaches = tail > 0
                    ? _below[middle + 1] * (1 + QuantileSearch.Tie) >= mass
                    : _above[middle] * (1 - QuantileSearch.Tie) <= mass;
                (low, high) = reaches ? (low, middle) : (middle + 1, high);
            }

            Panel panel = _panels[low];
            double share = Math.Clamp((mass - (tail > 0 ? _below : _above)[low]) / panel.Mass, 0, 1);
            if (panel.Exponent != 0)
            {
                double outer = IsOpenBelow(panel) == tail > 0 ? share : 1 - share;
                return panel.Pole + ((Edge(panel) - panel.Pole) * ScalarMath.Pow(outer, 1 / panel.Exponent));
            }

            double step = share * (panel.To - panel.From), guess = tail > 0 ? panel.From + step : panel.To - step;
            return guess <= panel.From || guess >= panel.To
                ? guess
                : QuantileSearch.Continuous(this, tail, panel.From, panel.To, guess);
        }

        internal override Stretch StretchFrom(double x)
        {
            foreach (Stretch stretch in _stretches)
            {
                if (stretch.End > x)
                {
                    return stretch with { Start = Math.Max(stretch.Start, x) };
                }
            }

            return Stretch.None;
        }

        private protected override Tails TailsInside(double x)
        {
            int index = PanelAt(x);
            Panel panel = _panels[index];
            bool upper = _above[index] < _below[index];
            double part = x <= panel.From || x >= panel.To ? (upper == x <= panel.From ? panel.Mass : 0)
                : panel.Exponent != 0 ? CapPart(panel, x, upper)
                : Quadrature.Panel(_density, upper ? x : panel.From, upper ? panel.To : x, out _);
            return Tails.From(((upper ? _above : _below)[index] + part) / Total, upper);
        }

        private protected override double LogDensityInside(double x)
        {
            Panel panel = _panels[PanelAt(x)];
            if (panel.Exponent != 0 && x >= panel.From && x <= panel.To)
            {
                double edge = Math.Abs(Edge(panel) - panel.Pole), distance = Math.Abs(x - panel.Pole);
                return ScalarMath.Log(panel.Mass / Total * Math.Abs(panel.Exponent)) - ScalarMath.Log(edge)
                    + (panel.Exponent == 1 ? 0 : (panel.Exponent - 1) * Special.LogRatio(distance, edge));
            }

            // Outside the panels the density has underflowed, and its formula may have turned to NaN.
            double value = x > panel.From && x < panel.To ? _density.At(x) : _density.Unchecked(x);
            return value > 0 ? ScalarMath.Log(value) - ScalarMath.Log(Total) : double.NegativeInfinity;
        }

        /// <summary>Over the panels, unless a tail still matters where they end or underflow.</summary>
        private protected override NumericalMoments FindMoments()
        {
            double median = QuantileAt(0.5), mean = median + (_panels.Sum(panel => Moment(panel, median, 1)) / Total);
            double squares = _panels.Sum(panel => Moment(panel, mean, 2));
            double faint = _panels.Where(IsFaint).Sum(panel => Moment(panel, mean, 2));
            if (faint < 1e-20 * squares && double.IsFinite(squares))
            {
                return new(mean, squares / Total);
            }

            double sound = -Repeatable.Log2(_panels.Where(IsFaint).Sum(panel => panel.Mass) / Total) - 32;
            return NumericalMoments.Of(this, (int)Math.Clamp(sound, 64, NumericalMoments.FullDepth));
        }

        /// <summary>
        /// A cap at a finite end is narrow enough to count as a point, and one at an infinite end gives ∞.
        /// </summary>
        private double Moment(Panel panel, double centre, int power) => panel.Exponent == 0
            ? Quadrature.Panel(new Weighted(_density, centre, power), panel.From, panel.To, out _)
            : panel.Mass * ScalarMath.Pow((IsOpenBelow(panel) ? panel.From : panel.To) - centre, power);

        /// <summary>Runs of panels with mass. Where the density merely underflows, the support goes on.</summary>
        private static Stretch[] Stretches(Panel[] panels)
        {
            List<Stretch> stretches = [];
            for (int i = 0, next; i < panels.Length; i = next)
            {
                bool empty = panels[i].Mass == 0;
                next = Array.FindIndex(panels, i, panel => panel.Mass == 0 != empty);
                next = next < 0 ? panels.Length : next;
                if (!empty || (i > 0 && IsFaint(panels[i - 1])) || (next < panels.Length && IsFaint(panels[next])))
                {
                    var run = new Stretch(panels[i].From, panels[next - 1].To);
                    if (stretches.Count > 0 && stretches[^1].End == run.Start)
                    {
                        stretches[^1] = stretches[^1] with { End = run.End };
                    }
                    else
                    {
                        stretches.Add(run);
                    }
                }
            }

            return [.. stretches];
        }

        private static bool IsFaint(Panel panel) => panel.Mass / (panel.To - panel.From) < DensityPanels.Faint;

        /// <summary>Whether a cap's end of the range is its lower end.</summary>
        private static bool IsOpenBelow(Panel cap) => cap.From == cap.Pole || double.IsNegativeInfinity(cap.From);

        private static double Edge(Panel cap) => IsOpenBelow(cap) ? cap.To : cap.From;

        private static double CapPart(Panel cap, double x, bool upper)
        {
            double outer = ScalarMath.Pow((x - cap.Pole) / (Edge(cap) - cap.Pole), cap.Exponent);
            return cap.Mass * (IsOpenBelow(cap) == upper ? 1 - outer : outer);
        }

        private int PanelAt(double x)
        {
            int index = Array.BinarySearch(_starts, x);
            return index >= 0 ? index : Math.Max(~index - 1, 0);
        }

        private readonly struct Weighted(UserDensity density, double centre, int power) : IIntegrand
        {
            public double At(double x) => density.At(x) * (x - centre) * (power == 2 ? x - centre : 1);
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The law whose density is proportional to a function, which is integrated here and now.</summary>
        /// <param name="unnormalised">
        /// A pure function, not negative. It may be singular at the bounds and at 0. A peak narrower than 0.1 % of its
        /// distance from 0 can be missed beside another; use <see cref="Mixture"/> for that.
        /// </param>
        /// <param name="lower">The least value, or negative infinity.</param>
        /// <param name="upper">The greatest value, or infinity.</param>
        /// <exception cref="ArgumentException">
        /// The function is negative, NaN, 0 throughout or not integrable.
        /// </exception>
        public static Distribution FromDensity(Func<double, double> unnormalised, double lower, double upper)
        {
            ArgumentNullException.ThrowIfNull(unnormalised);
            if (!(lower < upper))
            {
                throw new Argument(upper, null).Refuse(
                    nameof(FromDensity), nameof(upper), FormattableString.Invariant($"above lower ({lower})"));
            }

            string description = FormattableString.Invariant($"FromDensity({lower}, {upper})");
            return new DensityDistribution(new(unnormalised, nameof(FromDensity)), lower, upper, [], description);
        }
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The beta law: f(x) = x^(a − 1) (1 − x)^(b − 1) / B(a, b) from 0 to 1.</summary>
    internal sealed class BetaDistribution : FormulaLaw<BetaDistribution.Form>
    {
        private readonly QuantileTable _table;
        private double _a, _b;

        // Set only for a PERT law.
        private double? _mode;

        // The table measures from whichever end is nearer 0, since that is where doubles are finest.
        private bool _fromUpper;

        public BetaDistribution() => _table = new(
            tail => Place(new StandardBeta(_a, _b).SignedQuantile(tail), _fromUpper ? -1 : 0, _fromUpper ? 0 : 1));

        public override double Mean => Minimum + (Width * (_a / (_a + _b)));

        public override double Variance => Width * Width * (_a / (_a + _b)) * (_b / (_a + _b)) / (_a + _b + 1);

        private double Width => Maximum - Minimum;

        public BetaDistribution Set(Argument a, Argument b) => Set(a, b, 0, 1);

        /// <summary>The law stretched to run from lower to upper.</summary>
        public BetaDistribution Set(Argument a, Argument b, Argument lower, Argument upper)
        {
            (double, double) shapes = (CheckShape(a, nameof(a)), CheckShape(b, nameof(b)));
            SetSupport(lower.Finite("Beta", nameof(lower)), upper.Above(lower, "Beta", nameof(upper)));
            bool fromUpper = Math.Abs(Maximum) < Math.Abs(Minimum);
            if (shapes != (_a, _b) || fromUpper != _fromUpper)
            {
                ((_a, _b), _fromUpper) = (shapes, fromUpper);
                _table.Clear();
            }

            _mode = null;
            double pivot = Math.Clamp(Mean, Lowest, Highest), below = pivot - Minimum, above = Maximum - pivot;
            double logBelow = ScalarMath.Log(below), logAbove = ScalarMath.Log(above);
            double logTerm = Saddle.LogBetaTerm(_a, _b, below / Width, above / Width);
            Formula = new(
                pivot,
                logTerm + ScalarMath.Log(Width) - logBelow - logAbove,
                new(Minimum, _a - 1, 1 / below, logBelow),
                new(Maximum, _b - 1, 1 / above, logAbove));
            return this;
        }

        public BetaDistribution SetPert(Argument lower, Argument upper, Argument mode)
        {
            double least = lower.Finite("Pert", nameof(lower)), most = upper.Above(lower, "Pert", nameof(upper));
            double peak = mode.Within(least, most, "Pert", nameof(mode)), width = most - least;
            Set(1 + (4 * ((peak - least) / width)), 1 + (4 * ((most - peak) / width)), least, most);
            _mode = peak;
            return this;
        }

        public override string ToString() =>
            _mode is { } mode ? Describe("Pert", Minimum, Maximum, mode)
            : (Minimum, Maximum) == (0, 1) ? Describe("Beta", _a, _b)
            : $"{Describe("Beta", _a, _b)} on [{Format(Minimum)}, {Format(Maximum)}]";

        internal override double QuantileAt(double tail) =>
            Place(new StandardBeta(_a, _b).SignedQuantile(tail), Minimum, Maximum);

        internal override void Invert(Span<double> points) =>
            _table.Invert(points, _fromUpper ? Maximum : Minimum, Width, Lowest, Highest);

        private protected override Tails TailsInside(double x) =>
            new StandardBeta(_a, _b).TailsAt((x - Minimum) / Width, (Maximum - x) / Width, out _);

        /// <summary>Nearer to the greatest double, the terms of the incomplete beta function overflow.</summary>
        private static double CheckShape(Argument shape, string name) =>
            shape.Positive("Beta", name) <= 1e300 ? shape.Value : throw shape.Refuse("Beta", name, "at most 1e300");

        private static double Place(double signed, double lower, double upper) =>
            (double.IsNegative(signed) ? upper : lower) + (signed * (upper - lower));

        /// <summary>
        /// One end of the support: its power, and its distance from the pivot as an inverse and a log.
        /// </summary>
        internal readonly record struct End(double At, double Power, double Inverse, double Log);

        /// <summary>
        /// The density relative to that at a pivot near the mean, whose terms stay small for large shapes.
        /// </summary>
        internal readonly struct Form(double pivot, double logAtPivot, End lower, End upper) : IDensityFormula
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T below = Reals.LogRatio(x - lower.At, x - pivot, lower.Inverse, lower.Log);
                T above = Reals.LogRatio(upper.At - x, pivot - x, upper.Inverse, upper.Log);
                return Reals.LogPower(below, lower.Power) + Reals.LogPower(above, upper.Power) + logAtPivot;
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The beta law: f(x) = x^(a − 1) (1 − x)^(b − 1) / B(a, b) from 0 to 1.</summary>
        /// <param name="a">The shape at 0, positive.</param>
        /// <param name="b">The shape at 1, positive.</param>
        public static Distribution Beta(double a, double b) => new BetaDistribution().Set(a, b);

        /// <summary>
        /// The PERT law: lower + (upper − lower) Beta(1 + 4m, 5 − 4m), m = (mode − lower) / (upper − lower).
        /// </summary>
        /// <param name="lower">The least value.</param>
        /// <param name="upper">The greatest value, above the least.</param>
        /// <param name="mode">The likeliest value, from the least to the greatest.</param>
        public static Distribution Pert(double lower, double upper, double mode) =>
            new BetaDistribution().SetPert(lower, upper, mode);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Beta(double, double)"/>.</summary>
        public Distribution Beta(Argument a, Argument b) => Recycle<BetaDistribution>().Set(a, b);

        /// <summary>Makes <see cref="Distribution.Pert(double, double, double)"/>.</summary>
        public Distribution Pert(Argument lower, Argument upper, Argument mode) =>
            Recycle<BetaDistribution>().SetPert(lower, upper, mode);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The discrete uniform law: each whole number from lower to upper is equally likely.</summary>
    internal sealed class DiscreteUniformDistribution : ClosedFormLaw<DiscreteUniformDistribution.Form>
    {
        private const string Name = "DiscreteUniform";

        /// <summary>
        /// Covers the rounding of k / n and of its product with n, so that a tie goes to the lower value.
        /// </summary>
        private const double Tie = 1.0 / (1L << 51);

        public override double Mean => (Minimum + Maximum) / 2;

        public override double Variance => (Count - 1) * (Count + 1) / 12;

        internal override bool IsDiscrete => true;

        internal override bool IsInteger => true;

        private double Count => Maximum - Minimum + 1;

        public DiscreteUniformDistribution Set(Argument lower, Argument upper)
        {
            double least = lower.Whole(-Argument.LargestWhole, Name, nameof(lower));
            SetSupport(least, upper.Whole(least, Name, nameof(upper)));
            Formula = new(Minimum - 1, Maximum, -Count * (1 - Tie), -Count * (1 + Tie), -ScalarMath.Log(Count));
            return this;
        }

        public override double Density(double x) => double.IsFinite(LogDensity(x)) ? 1 / Count : base.Density(x);

        public override string ToString() => Describe(Name, Minimum, Maximum);

        private protected override Tails TailsInside(double x) =>
            Tails.FromBoth((x - Minimum + 1) / Count, (Maximum - x) / Count);

        internal readonly struct Form(
            double beforeLower, double upper, double lowerScale, double upperScale, double logMass)
            : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => T.Select(T.Floor(x) < x, double.NegativeInfinity, logMass);

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T>
            {
                T fromUpper = point < 0.0;
                T steps = T.Floor(point * T.Select(fromUpper, upperScale, lowerScale));
                return T.Select(fromUpper, upper, beforeLower) - steps;
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The discrete uniform law: each whole number from lower to upper is equally likely.</summary>
        /// <param name="lower">The least value, a whole number.</param>
        /// <param name="upper">The greatest value, a whole number.</param>
        public static Distribution DiscreteUniform(double lower, double upper) =>
            new DiscreteUniformDistribution().Set(lower, upper);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.DiscreteUniform(double, double)"/>.</summary>
        public Distribution DiscreteUniform(Argument lower, Argument upper) =>
            Recycle<DiscreteUniformDistribution>().Set(lower, upper);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The uniform law: f(x) = 1 / (upper − lower) from lower to upper.</summary>
    internal sealed class UniformDistribution : ClosedFormLaw<UniformDistribution.Form>
    {
        public override double Mean => Minimum + (Width / 2);

        public override double Variance => Width * Width / 12;

        private double Width => Maximum - Minimum;

        public UniformDistribution Set(Argument lower, Argument upper)
        {
            SetSupport(lower.Finite("Uniform", nameof(lower)), upper.Above(lower, "Uniform", nameof(upper)));
            Formula = new(Minimum, Maximum, -ScalarMath.Log(Width));
            return this;
        }

        public override double Density(double x) => x >= Minimum && x <= Maximum ? 1 / Width : base.Density(x);

        public override string ToString() => Describe("Uniform", Minimum, Maximum);

        [MethodImpl(Lanes.EachBlock)]
        internal override void Draw(ref RandomStream stream, Span<double> values) =>
            stream.NextUniform(values, Minimum, Width);

        private protected override Tails TailsInside(double x) =>
            Tails.FromBoth((x - Minimum) / Width, (Maximum - x) / Width);

        internal readonly struct Form(double lower, double upper, double logDensity) : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => logDensity;

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => T.Fma(point, upper - lower, T.Select(point < 0.0, upper, lower));
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The uniform law: f(x) = 1 / (upper − lower) from lower to upper.</summary>
        /// <param name="lower">The least value.</param>
        /// <param name="upper">The greatest value, above the least.</param>
        public static Distribution Uniform(double lower, double upper) => new UniformDistribution().Set(lower, upper);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Uniform(double, double)"/>.</summary>
        public Distribution Uniform(Argument lower, Argument upper) => Recycle<UniformDistribution>().Set(lower, upper);
    }
}

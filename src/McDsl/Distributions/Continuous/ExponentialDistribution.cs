using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The exponential law: P(X &gt; x) = exp(−rate x) for x ≥ 0.</summary>
    internal sealed class ExponentialDistribution : ClosedFormLaw<ExponentialDistribution.Form>
    {
        private double _rate;

        public override double Mean => 1 / _rate;

        public override double Variance => Mean * Mean;

        public ExponentialDistribution Set(Argument rate)
        {
            _rate = rate.Positive("Exponential", nameof(rate));
            SetSupport(0, double.PositiveInfinity);
            Formula = new(-_rate, 1 / _rate, ScalarMath.Log(_rate));
            return this;
        }

        public override string ToString() => Describe("Exponential", _rate);

        private protected override void Standardise(Span<double> points) => TailLogs.ToExponential(points, upper: true);

        private protected override Tails TailsInside(double x) => Tails.FromLog(-_rate * x, upper: true);

        internal readonly struct Form(double minusRate, double mean, double logRate) : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => T.Fma(x, minusRate, logRate);

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => point * mean;
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The exponential law: P(X &gt; x) = exp(−rate x) for x ≥ 0.</summary>
        /// <param name="rate">One over the mean, positive.</param>
        public static Distribution Exponential(double rate) => new ExponentialDistribution().Set(rate);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Exponential(double)"/>.</summary>
        public Distribution Exponential(Argument rate) => Recycle<ExponentialDistribution>().Set(rate);
    }
}

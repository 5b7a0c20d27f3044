using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The Bernoulli law: 1 (true) with probability p, else 0 (false).</summary>
    internal sealed class BernoulliDistribution : ClosedFormLaw<BernoulliDistribution.Form>
    {
        private double _p;

        public override double Mean => _p;

        public override double Variance => _p * (1 - _p);

        internal override bool IsDiscrete => true;

        internal override bool IsInteger => true;

        public BernoulliDistribution Set(Argument p)
        {
            _p = p.Within(0, 1, "Bernoulli", nameof(p));
            SetSupport(_p == 1 ? 1 : 0, _p == 0 ? 0 : 1);
            Formula = new(_p, (1 - _p) * (1 + QuantileSearch.Tie), ScalarMath.Log(_p), Special.Log1P(-_p));
            return this;
        }

        public override double Density(double x) => x == 1 ? _p : x == 0 ? 1 - _p : base.Density(x);

        public override string ToString() => Describe("Bernoulli", _p);

        private protected override Tails TailsInside(double x) => Tails.From(_p, upper: true);

        internal readonly struct Form(double p, double lastZero, double logOne, double logZero) : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> =>
                T.Select(T.Equal(x, 1.0), logOne, T.Select(T.Equal(x, 0.0), logZero, double.NegativeInfinity));

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => ((point > lastZero) | ((point < 0.0) & (point > -p))) & 1.0;
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The Bernoulli law: 1 (true) with probability p, else 0 (false).</summary>
        /// <param name="p">The probability of 1, from 0 to 1.</param>
        public static Distribution Bernoulli(double p) => new BernoulliDistribution().Set(p);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Bernoulli(double)"/>.</summary>
        public Distribution Bernoulli(Argument p) => Recycle<BernoulliDistribution>().Set(p);
    }
}

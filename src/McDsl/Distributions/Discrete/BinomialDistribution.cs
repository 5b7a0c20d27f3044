using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The binomial law: P(k) = C(n, k) p^k (1 − p)^(n − k) for k from 0 to n.</summary>
    internal sealed class BinomialDistribution : CountLaw
    {
        private double _p = double.NaN, _n;

        public override double Mean => _n * _p;

        public override double Variance => _n * _p * (1 - _p);

        public BinomialDistribution Set(Argument p, Argument n)
        {
            (double, double) parameters = (p.Within(0, 1, "Binomial", nameof(p)), n.Whole(0, "Binomial", nameof(n)));
            if (parameters != (_p, _n))
            {
                (_p, _n) = parameters;
                SetSupport(_p == 1 ? _n : 0, _p == 0 ? 0 : _n);
                Reset(1 - (2 * _p), 1 - (6 * _p * (1 - _p)), Math.FusedMultiplyAdd(_n, _p, -Mean));
            }

            return this;
        }

        public override string ToString() => Describe("Binomial", _p, _n);

        private protected override Tails TailsInside(double x) =>
            new StandardBeta(x + 1, _n - x).TailsAt(_p, 1 - _p, out _).Mirrored;

        private protected override double LogDensityInside(double x) =>
            Minimum == Maximum ? 0
            : x == 0 ? _n * Special.Log1P(-_p)
            : x == _n ? _n * ScalarMath.Log(_p)
            : Saddle.LogBetaTerm(x, _n - x, _p, 1 - _p) + ScalarMath.Log(_n / x / (_n - x));
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The binomial law: P(k) = C(n, k) p^k (1 − p)^(n − k) for k from 0 to n.</summary>
        /// <param name="p">The probability of each success, from 0 to 1.</param>
        /// <param name="n">The number of trials, a whole number from 0.</param>
        public static Distribution Binomial(double p, double n) => new BinomialDistribution().Set(p, n);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Binomial(double, double)"/>.</summary>
        public Distribution Binomial(Argument p, Argument n) => Recycle<BinomialDistribution>().Set(p, n);
    }
}

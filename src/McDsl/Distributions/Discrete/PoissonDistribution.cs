using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The Poisson law: P(k) = lambda^k exp(−lambda) / k! for k from 0.</summary>
    internal sealed class PoissonDistribution : CountLaw
    {
        private double _lambda = double.NaN;

        public override double Mean => _lambda;

        public override double Variance => _lambda;

        public PoissonDistribution Set(Argument lambda)
        {
            if (lambda.Within(0, 1e15, "Poisson", nameof(lambda)) != _lambda)
            {
                _lambda = lambda.Value;
                SetSupport(0, _lambda == 0 ? 0 : double.PositiveInfinity);
                Reset(1, 1);
            }

            return this;
        }

        public override string ToString() => Describe("Poisson", _lambda);

        private protected override Tails TailsInside(double x) => x == 0
            ? Tails.FromLog(-_lambda, upper: false)
            : new StandardGamma(x + 1).TailsAt(_lambda, out _).Mirrored;

        private protected override double LogDensityInside(double x) =>
            x == 0 ? 0 - _lambda : Saddle.LogGammaTerm(x, _lambda) - ScalarMath.Log(x);
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The Poisson law: P(k) = lambda^k exp(−lambda) / k! for k from 0.</summary>
        /// <param name="lambda">The mean, from 0 to 1e15.</param>
        public static Distribution Poisson(double lambda) => new PoissonDistribution().Set(lambda);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Poisson(double)"/>.</summary>
        public Distribution Poisson(Argument lambda) => Recycle<PoissonDistribution>().Set(lambda);
    }
}

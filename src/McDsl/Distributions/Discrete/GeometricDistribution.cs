using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>
    /// The geometric law of the trials up to the first success: P(k) = p (1 − p)^(k − 1) for k from 1.
    /// </summary>
    internal sealed class GeometricDistribution : ClosedFormLaw<GeometricDistribution.Form>
    {
        /// <summary>Covers the rounding of the quantile's logarithm, so that a tie goes to the lower count.</summary>
        private const double Tie = 1e-15;

        private double _p, _logFailure;

        public override double Mean => 1 / _p;

        public override double Variance => (1 - _p) / _p / _p;

        internal override bool IsDiscrete => true;

        internal override bool IsInteger => true;

        public GeometricDistribution Set(Argument p)
        {
            _p = p.Value is > 0 and <= 1 ? p.Value : throw p.Refuse("Geometric", nameof(p), "above 0 and at most 1");
            _logFailure = Special.Log1P(-_p);
            SetSupport(1, _p == 1 ? 1 : double.PositiveInfinity);
            Formula = new(ScalarMath.Log(_p), _p == 1 ? 0 : _logFailure, (1 - Tie) / _logFailure);
            return this;
        }

        public override string ToString() => Describe("Geometric", _p);

        private protected override void Standardise(Span<double> points) => TailLogs.ToExponential(points, upper: true);

        private protected override Tails TailsInside(double x) => Tails.FromLog(x * _logFailure, upper: true);

        internal readonly struct Form(double logSuccess, double logFailure, double inverseLogFailure) : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> =>
                T.Select(T.Floor(x) < x, double.NegativeInfinity, T.Fma(x - 1.0, logFailure, logSuccess));

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => -T.Floor(point * inverseLogFailure);
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// The geometric law of the trials up to the first success: P(k) = p (1 − p)^(k − 1) for k from 1.
        /// </summary>
        /// <param name="p">The probability of each success, above 0 and at most 1.</param>
        public static Distribution Geometric(double p) => new GeometricDistribution().Set(p);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Geometric(double)"/>.</summary>
        public Distribution Geometric(Argument p) => Recycle<GeometricDistribution>().Set(p);
    }
}

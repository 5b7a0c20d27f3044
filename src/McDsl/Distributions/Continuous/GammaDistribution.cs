using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The gamma law: f(x) = rate^shape x^(shape − 1) exp(−rate x) / Γ(shape) for x ≥ 0.</summary>
    internal sealed class GammaDistribution : FormulaLaw<GammaDistribution.Form>
    {
        private readonly QuantileTable _table;
        private string _name = "";
        private double _shape, _rate, _logTermAtMean;

        public GammaDistribution() => _table = new(tail => new StandardGamma(_shape).Quantile(tail));

        public override double Mean => _shape / _rate;

        public override double Variance => Mean / _rate;

        public GammaDistribution Set(Argument shape, Argument rate, string name = "Gamma")
        {
            double checkedShape = shape.Positive(name, nameof(shape));
            (_name, _rate) = (name, rate.Positive(name, nameof(rate)));
            if (checkedShape != _shape)
            {
                (_shape, _logTermAtMean) = (checkedShape, Saddle.LogGammaTerm(checkedShape, checkedShape));
                _table.Clear();
            }

            SetSupport(0, double.PositiveInfinity);
            double logMean = ScalarMath.Log(Mean);
            double slope = Math.FusedMultiplyAdd(-_rate, Mean, _shape) - 1;
            Formula = new(_shape - 1, _rate, Mean, 1 / Mean, logMean, _logTermAtMean - logMean, slope);
            return double.IsNormal(Mean)
                ? this
                : throw rate.Refuse(name, nameof(rate), "such that the mean is in range");
        }

        public GammaDistribution SetErlang(Argument shape, Argument rate) =>
            Set(shape.Whole(1, "Erlang", nameof(shape)), rate, "Erlang");

        public GammaDistribution SetChiSquared(Argument freedom) =>
            Set(freedom.Positive("ChiSquared", nameof(freedom)) / 2, 0.5, "ChiSquared");

        public GammaDistribution SetMoments(Argument mean, Argument standardDeviation)
        {
            double variation = Argument.Variation(mean, standardDeviation, "Gamma");
            double shape = 1 / (variation * variation);
            return Set(shape, shape / mean.Value);
        }

        public override string ToString() =>
            _name == "ChiSquared" ? Describe(_name, 2 * _shape) : Describe(_name, _shape, _rate);

        internal override double QuantileAt(double tail) => new StandardGamma(_shape).Quantile(tail) / _rate;

        internal override void Invert(Span<double> points) => _table.Invert(points, 0, 1 / _rate, Lowest, Highest);

        private protected override Tails TailsInside(double x) => x * _rate < Limits.LeastNormal
            ? Tails.FromLog(
                (_shape * (ScalarMath.Log(x) + ScalarMath.Log(_rate))) - Special.LogFactorial(_shape), upper: false)
            : new StandardGamma(_shape).TailsAt(x * _rate, out _);

        /// <summary>The density relative to that at the mean, whose terms stay small for a large shape.</summary>
        internal readonly struct Form(
            double power, double rate, double mean, double inverseMean, double logMean, double logAtMean, double slope)
            : IDensityFormula
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T excess = x - mean, d = excess * inverseMean;
                T far = Reals.LogPower(Reals.LogRatio(x, excess, inverseMean, logMean), power) - (excess * rate);

                // Near the mean those two terms cancel, so ln(1 + d) − d is taken from its series.
                // Under 5e-4, the first term left out is 2e-14 of that.
                T near = d * T.Fma(T.Fma(T.Fma(T.Fma(d, 0.2, -0.25), d, 1.0 / 3), d, -0.5), d * power, slope);
                return T.Select(T.Abs(d) < 5e-4, near, far) + logAtMean;
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The gamma law: f(x) = rate^shape x^(shape − 1) exp(−rate x) / Γ(shape) for x ≥ 0.</summary>
        /// <param name="shape">The shape, positive.</param>
        /// <param name="rate">One over the scale, positive.</param>
        public static Distribution Gamma(double shape, double rate) => new GammaDistribution().Set(shape, rate);

        /// <summary>The <see cref="Gamma"/> law with this mean and standard deviation.</summary>
        public static Distribution GammaByMoments(double mean, double standardDeviation) =>
            new GammaDistribution().SetMoments(mean, standardDeviation);

        /// <summary>The Erlang law: a sum of shape exponentials, which is Gamma(shape, rate).</summary>
        /// <param name="shape">The number of terms, a whole number from 1.</param>
        /// <param name="rate">The rate of each term, positive.</param>
        public static Distribution Erlang(double shape, double rate) => new GammaDistribution().SetErlang(shape, rate);

        /// <summary>The chi-squared law: Gamma(freedom / 2, 1 / 2).</summary>
        /// <param name="freedom">The degrees of freedom, positive.</param>
        public static Distribution ChiSquared(double freedom) => new GammaDistribution().SetChiSquared(freedom);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Gamma(double, double)"/>.</summary>
        public Distribution Gamma(Argument shape, Argument rate) => Recycle<GammaDistribution>().Set(shape, rate);

        /// <summary>Makes <see cref="Distribution.GammaByMoments"/>.</summary>
        public Distribution GammaByMoments(Argument mean, Argument standardDeviation) =>
            Recycle<GammaDistribution>().SetMoments(mean, standardDeviation);

        /// <summary>Makes <see cref="Distribution.Erlang(double, double)"/>.</summary>
        public Distribution Erlang(Argument shape, Argument rate) =>
            Recycle<GammaDistribution>().SetErlang(shape, rate);

        /// <summary>Makes <see cref="Distribution.ChiSquared(double)"/>.</summary>
        public Distribution ChiSquared(Argument freedom) => Recycle<GammaDistribution>().SetChiSquared(freedom);
    }
}

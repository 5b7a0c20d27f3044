using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;
using static System.FormattableString;

namespace McDsl.Distributions
{
    /// <summary>The log-normal law: ln X is normal with mean mu and standard deviation sigma.</summary>
    internal sealed class LogNormalDistribution : ClosedFormLaw<LogNormalDistribution.Form>
    {
        private const string Name = "LogNormal";
        private double _mu, _sigma;
        private bool _isFromMoments;

        public override double Mean => ScalarMath.Exp(_mu + (_sigma * _sigma / 2));

        public override double Variance =>
            ScalarMath.Exp((2 * (_mu + (_sigma * _sigma))) + Special.Log1MinusExp(-_sigma * _sigma));

        // No normal score is 40 deviations out, so within this range no value needs clamping to the support.
        internal override bool IsFromNormal => Math.Abs(_mu) + (40 * _sigma) < 700;

        internal override double MassBeyondRange => IsFromNormal ? 0 : Cdf(Limits.LeastNormal) + base.MassBeyondRange;

        internal override string? RangeMistake => _isFromMoments ? null
            : Invariant($"{this} has a probability of {MassBeyondRange:G2} beyond the range of a double:")
                + " these are the mean and deviation of the logarithm" + (_mu > 0 ? AsMoments : ".");

        private string AsMoments => Invariant($"; for a mean of {_mu} and a deviation of {_sigma} write")
            + Invariant($" Mean = {_mu}, StandardDeviation = {_sigma}, or use Distribution.LogNormalByMoments.");

        public LogNormalDistribution Set(Argument mu, Argument sigma)
        {
            (_mu, _sigma) = (mu.Finite(Name, nameof(mu)), sigma.Positive(Name, nameof(sigma)));
            _isFromMoments = false;
            SetSupport(0, double.PositiveInfinity);
            Formula = new(_mu, _sigma, 1 / _sigma, -ScalarMath.Log(_sigma) - Special.LogSqrt2Pi);
            return this;
        }

        public LogNormalDistribution SetMoments(Argument mean, Argument standardDeviation)
        {
            double variation = Argument.Variation(mean, standardDeviation, Name);
            double variance = Special.Log1P(variation * variation);
            Set(ScalarMath.Log(mean.Value) - (variance / 2), Math.Sqrt(variance));
            _isFromMoments = true;
            return this;
        }

        public override string ToString() => Describe(Name, _mu, _sigma);

        [MethodImpl(Lanes.EachBlock)]
        internal override void Draw(ref RandomStream stream, Span<double> values)
        {
            if (IsFromNormal)
            {
                stream.NextNormal(values, _mu, _sigma);
                Columns.Exp(values);
            }
            else
            {
                base.Draw(ref stream, values);
            }
        }

        internal override void FromNormals(Span<double> values)
        {
            if (IsFromNormal)
            {
                Columns.Affine(values, _mu, _sigma);
                Columns.Exp(values);
            }
            else
            {
                base.FromNormals(values);
            }
        }

        private protected override void Standardise(Span<double> points) => StandardNormal.FromTails(points);

        private protected override Tails TailsInside(double x) =>
            StandardNormal.TailsAt((ScalarMath.Log(x) - _mu) / _sigma);

        internal readonly struct Form(double mu, double sigma, double precision, double logPeak) : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T log = T.Log(x), z = (log - mu) * precision;
                return T.Select(x > 0.0, T.Fma(z * -0.5, z, logPeak - log), double.NegativeInfinity);
            }

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => T.Exp(T.Fma(point, sigma, mu));
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The log-normal law: ln X is normal with mean mu and standard deviation sigma.</summary>
        /// <param name="mu">The mean of ln X.</param>
        /// <param name="sigma">The standard deviation of ln X, positive.</param>
        public static Distribution LogNormal(double mu, double sigma) => new LogNormalDistribution().Set(mu, sigma);

        /// <summary>The <see cref="LogNormal"/> law with this mean and standard deviation.</summary>
        public static Distribution LogNormalByMoments(double mean, double standardDeviation) =>
            new LogNormalDistribution().SetMoments(mean, standardDeviation);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.LogNormal(double, double)"/>.</summary>
        public Distribution LogNormal(Argument mu, Argument sigma) => Recycle<LogNormalDistribution>().Set(mu, sigma);

        /// <summary>Makes <see cref="Distribution.LogNormalByMoments"/>.</summary>
        public Distribution LogNormalByMoments(Argument mean, Argument standardDeviation) =>
            Recycle<LogNormalDistribution>().SetMoments(mean, standardDeviation);
    }
}

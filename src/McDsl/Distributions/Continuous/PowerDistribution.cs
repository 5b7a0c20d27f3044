using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The power law: P(X ≤ x) = (x / scale)^exponent from 0 to scale.</summary>
    internal sealed class PowerDistribution : ClosedFormLaw<PowerDistribution.Form>
    {
        private double _exponent;

        public override double Mean => Maximum * (_exponent / (_exponent + 1));

        public override double Variance => Mean * Mean / (_exponent * (_exponent + 2));

        public PowerDistribution Set(Argument exponent, Argument scale)
        {
            _exponent = exponent.Positive("Power", nameof(exponent));
            SetSupport(0, scale.Positive("Power", nameof(scale)));
            double logScale = ScalarMath.Log(Maximum);
            Formula = new(Maximum, logScale, -1 / _exponent, _exponent - 1, ScalarMath.Log(_exponent) - logScale);
            return this;
        }

        public override string ToString() => Describe("Power", _exponent, Maximum);

        private protected override void Standardise(Span<double> points) =>
            TailLogs.ToExponential(points, upper: false);

        private protected override Tails TailsInside(double x) =>
            Tails.FromLog(_exponent * Special.LogRatio(x, Maximum), upper: false);

        internal readonly struct Form(double scale, double logScale, double root, double slope, double logAtScale)
            : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> =>
                Reals.LogPower(Reals.LogRatio(x, x - scale, 1 / scale, logScale), slope) + logAtScale;

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => T.Exp(point * root) * scale;
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The power law: P(X ≤ x) = (x / scale)^exponent from 0 to scale.</summary>
        /// <param name="exponent">The exponent, positive.</param>
        /// <param name="scale">The greatest value, positive.</param>
        public static Distribution Power(double exponent, double scale) => new PowerDistribution().Set(exponent, scale);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Power(double, double)"/>.</summary>
        public Distribution Power(Argument exponent, Argument scale) =>
            Recycle<PowerDistribution>().Set(exponent, scale);
    }
}

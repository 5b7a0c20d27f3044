using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The Weibull law: P(X &gt; x) = exp(−(x / scale)^shape) for x ≥ 0.</summary>
    internal sealed class WeibullDistribution : ClosedFormLaw<WeibullDistribution.Form>
    {
        private const string Name = "Weibull";
        private const double Zeta2 = Math.PI * Math.PI / 6, Zeta3 = 1.2020569031595942, Zeta4 = 0.4 * Zeta2 * Zeta2;
        private double _shape, _scale;

        // The last variation that SetMoments solved for, its shape, and the scale for a mean of 1.
        private (double Variation, double Shape, double Scale) _solved;

        public override double Mean => _scale * ScalarMath.Exp(Special.LogFactorial(1 / _shape));

        public override double Variance => Mean * Mean * Special.ExpM1(LogMomentRatio(1 / _shape));

        public WeibullDistribution Set(Argument shape, Argument scale)
        {
            (_shape, _scale) = (shape.Positive(Name, nameof(shape)), scale.Positive(Name, nameof(scale)));
            SetSupport(0, double.PositiveInfinity);
            double logScale = ScalarMath.Log(_scale);
            Formula = new(_shape, 1 / _shape, _scale, logScale, ScalarMath.Log(_shape) - logScale);
            return this;
        }

        public WeibullDistribution SetMoments(Argument mean, Argument standardDeviation)
        {
            double variation = Argument.Variation(mean, standardDeviation, Name);
            if (variation != _solved.Variation)
            {
                double root = SolveRoot(Special.Log1P(variation * variation));
                _solved = (variation, 1 / root, ScalarMath.Exp(-Special.LogFactorial(root)));
            }

            return Set(_solved.Shape, mean.Value * _solved.Scale);
        }

        public override string ToString() => Describe(Name, _shape, _scale);

        private protected override void Standardise(Span<double> points) =>
            TailLogs.ToLogExponential(points, upper: true);

        private protected override Tails TailsInside(double x)
        {
            // Under e^−40 the lower tail is the hazard to double precision, and its logarithm cannot underflow.
            double logHazard = _shape * Special.LogRatio(x, _scale);
            return logHazard < -40
                ? Tails.FromLog(logHazard, upper: false)
                : Tails.FromLog(-ScalarMath.Exp(logHazard), upper: true);
        }

        /// <summary>
        /// ln(E X² / (E X)²) for a shape of 1 / h. Where the two terms cancel it is three terms of the Taylor series,
        /// which are within a relative 1e-12 up to 5e-5.
        /// </summary>
        private static double LogMomentRatio(double h) => h < 5e-5
            ? h * h * (Zeta2 - (h * ((2 * Zeta3) - (3.5 * Zeta4 * h))))
            : Special.LogGammaStep(1 + h, h) - Special.LogGammaStep(1, h);

        /// <summary>Inverts <see cref="LogMomentRatio"/> by secants on log scales, where its slope is 1 to 2.</summary>
        private static double SolveRoot(double target)
        {
            double h = Math.Sqrt(target / Zeta2), slope = 2, miss = ScalarMath.Log(LogMomentRatio(h) / target);
            for (int i = 0; i < 30 && Math.Abs(miss) > 1e-14; i++)
            {
                double step = -miss / slope, previous = miss;
                h *= ScalarMath.Exp(step);
                miss = ScalarMath.Log(LogMomentRatio(h) / target);
                slope = Math.Clamp((miss - previous) / step, 1, 2);
            }

            return h;
        }

        internal readonly struct Form(double shape, double root, double scale, double logScale, double logFactor)
            : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T log = Reals.LogRatio(x, x - scale, 1 / scale, logScale);
                return Reals.LogPower(log, shape - 1) + logFactor - T.Exp(log * shape);
            }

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
        /// <summary>The Weibull law: P(X &gt; x) = exp(−(x / scale)^shape) for x ≥ 0.</summary>
        /// <param name="shape">The shape, positive.</param>
        /// <param name="scale">The scale, positive.</param>
        public static Distribution Weibull(double shape, double scale) => new WeibullDistribution().Set(shape, scale);

        /// <summary>The <see cref="Weibull"/> law with this mean and standard deviation.</summary>
        public static Distribution WeibullByMoments(double mean, double standardDeviation) =>
            new WeibullDistribution().SetMoments(mean, standardDeviation);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Weibull(double, double)"/>.</summary>
        public Distribution Weibull(Argument shape, Argument scale) => Recycle<WeibullDistribution>().Set(shape, scale);

        /// <summary>Makes <see cref="Distribution.WeibullByMoments"/>.</summary>
        public Distribution WeibullByMoments(Argument mean, Argument standardDeviation) =>
            Recycle<WeibullDistribution>().SetMoments(mean, standardDeviation);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The Pareto law: P(X &gt; x) = (scale / x)^shape for x ≥ scale.</summary>
    internal sealed class ParetoDistribution : ClosedFormLaw<ParetoDistribution.Form>
    {
        private double _shape;

        public override double Mean => _shape > 1 ? _shape * Minimum / (_shape - 1) : double.PositiveInfinity;

        public override double Variance => _shape > 2 ? Mean * Mean / (_shape * (_shape - 2)) : double.PositiveInfinity;

        public ParetoDistribution Set(Argument scale, Argument shape)
        {
            SetSupport(scale.Positive("Pareto", nameof(scale)), double.PositiveInfinity);
            _shape = shape.Positive("Pareto", nameof(shape));
            double logScale = ScalarMath.Log(Minimum);
            Formula = new(Minimum, logScale, 1 / _shape, -_shape - 1, ScalarMath.Log(_shape) - logScale);
            return this;
        }

        public override string ToString() => Describe("Pareto", Minimum, _shape);

        private protected override void Standardise(Span<double> points) => TailLogs.ToExponential(points, upper: true);

        private protected override Tails TailsInside(double x) =>
            Tails.FromLog(-_shape * Special.LogRatio(x, Minimum), upper: true);

        internal readonly struct Form(double scale, double logScale, double root, double slope, double logPeak)
            : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> =>
                T.Fma(Reals.LogRatio(x, x - scale, 1 / scale, logScale), slope, logPeak);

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
        /// <summary>The Pareto law: P(X &gt; x) = (scale / x)^shape for x ≥ scale.</summary>
        /// <param name="scale">The least value, positive.</param>
        /// <param name="shape">The tail's exponent, positive.</param>
        public static Distribution Pareto(double scale, double shape) => new ParetoDistribution().Set(scale, shape);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Pareto(double, double)"/>.</summary>
        public Distribution Pareto(Argument scale, Argument shape) => Recycle<ParetoDistribution>().Set(scale, shape);
    }
}

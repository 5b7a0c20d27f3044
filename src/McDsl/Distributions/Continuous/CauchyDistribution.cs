using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.Distributions
{
    /// <summary>The Cauchy law: f(x) = 1 / (π scale (1 + z²)), z = (x − location) / scale.</summary>
    internal sealed class CauchyDistribution : LocationScaleLaw<CauchyDistribution.Form>
    {
        public override double Mean => double.NaN;

        public override double Variance => double.NaN;

        private protected override string Name => "Cauchy";

        private Trigonometry Trigonometry { get; init; }

        internal override Distribution AsInFirstRelease() =>
            new CauchyDistribution { Trigonometry = Trigonometry.FirstRelease }.Set(Location, Scale);

        private protected override Tails StandardTails(double z) =>
            Tails.From(Trigonometry.Acot(Math.Abs(z)) / Math.PI, upper: z > 0);

        internal readonly struct Form : IClosedForm
        {
            private const double LogPi = 1.1447298858494002;

            /// <summary>tan(y) / y by y²: nine terms of Lambert's continued fraction, within 1e-18 up to π/4.</summary>
            private static ReadOnlySpan<double> Lambert =>
                [1, 45, -990, -13860, 135135, 945945, -4729725, -16216200, 34459425, 34459425];

            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => -(Reals.Log1PSquare(x) + LogPi);

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T>
            {
                // cot(πp), as a tangent of at most π/4 or its reciprocal.
                T p = T.Abs(point), central = p > 0.25;
                T angle = T.Select(central, 0.5 - p, p) * Math.PI;
                T tangent = angle * T.Rational(angle * angle, Lambert);
                return T.TimesSign(T.Select(central, tangent, 1.0 / tangent), -point);
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The Cauchy law: f(x) = 1 / (π scale (1 + z²)), z = (x − location) / scale.</summary>
        /// <param name="location">The centre.</param>
        /// <param name="scale">The scale, positive.</param>
        public static Distribution Cauchy(double location, double scale) =>
            new CauchyDistribution().Set(location, scale);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Cauchy(double, double)"/>.</summary>
        public Distribution Cauchy(Argument location, Argument scale) =>
            Recycle<CauchyDistribution>().Set(location, scale);
    }
}

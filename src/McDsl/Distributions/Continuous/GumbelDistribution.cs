using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>The Gumbel law of the largest value: P(X ≤ x) = exp(−exp(−z)), z = (x − location) / scale.</summary>
    internal sealed class GumbelDistribution : LocationScaleLaw<GumbelDistribution.Form>
    {
        public override double Mean => Location + (Special.EulerGamma * Scale);

        public override double Variance => Scale * Scale * (Math.PI * Math.PI / 6);

        private protected override string Name => "Gumbel";

        public Distribution SetMoments(Argument mean, Argument standardDeviation)
        {
            double scale = standardDeviation.Positive(Name, nameof(standardDeviation)) * (Math.Sqrt(6) / Math.PI);
            return Set(mean.Finite(Name, nameof(mean)) - (Special.EulerGamma * scale), scale);
        }

        private protected override void Standardise(Span<double> points) =>
            TailLogs.ToExponential(points, upper: false);

        // Past 40 the upper tail is exp(−z) to double precision, and its logarithm holds where that underflows.
        private protected override Tails StandardTails(double z) =>
            z > 40 ? Tails.FromLog(-z, upper: true) : Tails.FromLog(-ScalarMath.Exp(-z), upper: false);

        internal readonly struct Form : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => -(x + T.Exp(-x));

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => -T.Log(point);
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// The Gumbel law of the largest value: P(X ≤ x) = exp(−exp(−z)), z = (x − location) / scale.
        /// </summary>
        /// <param name="location">The mode.</param>
        /// <param name="scale">The scale, positive.</param>
        public static Distribution Gumbel(double location, double scale) =>
            new GumbelDistribution().Set(location, scale);

        /// <summary>The <see cref="Gumbel"/> law with this mean and standard deviation.</summary>
        public static Distribution GumbelByMoments(double mean, double standardDeviation) =>
            new GumbelDistribution().SetMoments(mean, standardDeviation);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Gumbel(double, double)"/>.</summary>
        public Distribution Gumbel(Argument location, Argument scale) =>
            Recycle<GumbelDistribution>().Set(location, scale);

        /// <summary>Makes <see cref="Distribution.GumbelByMoments"/>.</summary>
        public Distribution GumbelByMoments(Argument mean, Argument standardDeviation) =>
            Recycle<GumbelDistribution>().SetMoments(mean, standardDeviation);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.Distributions
{
    /// <summary>The logistic law: P(X ≤ x) = 1 / (1 + exp(−z)), z = (x − location) / scale.</summary>
    internal sealed class LogisticDistribution : LocationScaleLaw<LogisticDistribution.Form>
    {
        public override double Mean => Location;

        public override double Variance => Scale * Scale * (Math.PI * Math.PI / 3);

        private protected override string Name => "Logistic";

        private protected override Tails StandardTails(double z) =>
            Tails.FromLog(-Special.LogSum(0, Math.Abs(z)), upper: z > 0);

        internal readonly struct Form : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T exponent = -T.Abs(x);
                return T.Fma(T.Log(T.Exp(exponent) + 1.0), -2.0, exponent);
            }

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T>
            {
                // The log odds. Near the median, the rounding of the odds is put back.
                T p = T.Abs(point), inverse = 1.0 / (1.0 - p), odds = p * inverse;
                T rounding = (odds > 0.5) & T.Fma(T.Fma(p, 2.0, -1.0), inverse, 1.0 - odds);
                return T.TimesSign(T.Log(odds) + rounding, point);
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The logistic law: P(X ≤ x) = 1 / (1 + exp(−z)), z = (x − location) / scale.</summary>
        /// <param name="location">The centre.</param>
        /// <param name="scale">The scale, positive.</param>
        public static Distribution Logistic(double location, double scale) =>
            new LogisticDistribution().Set(location, scale);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Logistic(double, double)"/>.</summary>
        public Distribution Logistic(Argument location, Argument scale) =>
            Recycle<LogisticDistribution>().Set(location, scale);
    }
}

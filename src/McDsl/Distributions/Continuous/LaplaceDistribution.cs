using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.Distributions
{
    /// <summary>The Laplace law: f(x) = exp(−|z|) / (2 scale), z = (x − location) / scale.</summary>
    internal sealed class LaplaceDistribution : LocationScaleLaw<LaplaceDistribution.Form>
    {
        public override double Mean => Location;

        public override double Variance => 2 * Scale * Scale;

        private protected override string Name => "Laplace";

        private protected override Tails StandardTails(double z) =>
            Tails.FromLog(-Math.Abs(z) - Special.Ln2, upper: z > 0);

        internal readonly struct Form : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => -(T.Abs(x) + Special.Ln2);

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => T.TimesSign(T.Log(T.Abs(point + point)), point);
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>The Laplace law: f(x) = exp(−|z|) / (2 scale), z = (x − location) / scale.</summary>
        /// <param name="location">The centre.</param>
        /// <param name="scale">The scale, positive.</param>
        public static Distribution Laplace(double location, double scale) =>
            new LaplaceDistribution().Set(location, scale);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Laplace(double, double)"/>.</summary>
        public Distribution Laplace(Argument location, Argument scale) =>
            Recycle<LaplaceDistribution>().Set(location, scale);
    }
}

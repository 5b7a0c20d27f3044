using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>
    /// The normal law: f(x) = exp(−z²/2) / (standardDeviation √(2π)), z = (x − mean) / standardDeviation.
    /// </summary>
    internal sealed class NormalDistribution : ClosedFormLaw<NormalDistribution.Form>
    {
        // Keeps the products of two moves finite.
        private const double LargestMove = 1e100;

        private double _mean, _deviation;
        private NormalMethod _method;

        public override double Mean => _mean;

        public override double Variance => _deviation * _deviation;

        internal override bool IsFromNormal => true;

        public NormalDistribution Set(Argument mean, Argument standardDeviation, NormalMethod method = default)
        {
            _mean = mean.Finite("Normal", nameof(mean));
            _deviation = standardDeviation.Positive("Normal", nameof(standardDeviation));
            _method = method is >= NormalMethod.BoxMuller and <= NormalMethod.InverseCdf
                ? method
                : throw new Argument((int)method, null).Refuse("Normal", nameof(method), "a NormalMethod");
            SetSupport(double.NegativeInfinity, double.PositiveInfinity);
            Formula = new(_mean, _deviation, 1 / _deviation, -ScalarMath.Log(_deviation) - Special.LogSqrt2Pi);
            return this;
        }

        public override string ToString() => Describe("Normal", _mean, _deviation);

        [MethodImpl(Lanes.EachBlock)]
        internal override void Draw(ref RandomStream stream, Span<double> values)
        {
            switch (_method)
            {
                case NormalMethod.BoxMuller:
                    stream.NextNormal(values, _mean, _deviation);
                    break;
                case NormalMethod.Polar:
                    PolarMethod.Draw(ref stream, values, _mean, _deviation);
                    break;
                default:
                    base.Draw(ref stream, values);
                    break;
            }
        }

        /// <summary>The draw's z becomes scale z + d, so the ratio's log is a quadratic in z.</summary>
        [MethodImpl(Lanes.EachBlock)]
        internal override bool TryAddLogRatio(
            ReadOnlySpan<double> draws, double offset, double scale, Span<double> sums)
        {
            double d = Math.FusedMultiplyAdd(scale - 1, _mean, offset) / _deviation;
            if (!(Math.Abs(d) + scale < LargestMove))
            {
                return false;
            }

            var ratio = new Quadratic(
                _mean, 1 / _deviation, (1 - scale) * (1 + scale) / 2, -scale * d, ScalarMath.Log(scale) - (d * d / 2));
            Kernels.Add(ratio, draws, 1, sums);
            return true;
        }

        internal override void FromNormals(Span<double> values) => Columns.Affine(values, _mean, _deviation);

        internal override void ToNormals(Span<double> values) =>
            Columns.Affine(values, -_mean / _deviation, 1 / _deviation);

        private protected override void Standardise(Span<double> points) => StandardNormal.FromTails(points);

        private protected override Tails TailsInside(double x) => StandardNormal.TailsAt((x - _mean) / _deviation);

        internal readonly struct Form(double mean, double deviation, double precision, double logPeak) : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T z = (x - mean) * precision;
                return T.Fma(z * -0.5, z, logPeak);
            }

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T> => T.Fma(point, deviation, mean);
        }

        private readonly struct Quadratic(double mean, double precision, double a, double b, double c) : IKernel
        {
            [MethodImpl(Lanes.Inline)]
            public T Apply<T>(T x)
                where T : struct, IReals<T>
            {
                T z = (x - mean) * precision;
                return T.Fma(T.Fma(z, a, b), z, c);
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// The normal law: f(x) = exp(−z²/2) / (standardDeviation √(2π)), z = (x − mean) / standardDeviation.
        /// </summary>
        /// <param name="mean">The mean.</param>
        /// <param name="standardDeviation">The standard deviation, positive.</param>
        public static Distribution Normal(double mean, double standardDeviation) =>
            new NormalDistribution().Set(mean, standardDeviation);

        /// <summary>The normal law, drawn by a chosen method.</summary>
        public static Distribution Normal(double mean, double standardDeviation, NormalMethod method) =>
            new NormalDistribution().Set(mean, standardDeviation, method);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Normal(double, double)"/>.</summary>
        public Distribution Normal(Argument mean, Argument standardDeviation) =>
            Recycle<NormalDistribution>().Set(mean, standardDeviation);

        /// <summary>Makes <see cref="Distribution.Normal(double, double, NormalMethod)"/>.</summary>
        public Distribution Normal(Argument mean, Argument standardDeviation, NormalMethod method) =>
            Recycle<NormalDistribution>().Set(mean, standardDeviation, method);
    }
}

using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>
    /// The triangular law: the density rises in a line from lower to mode, and falls in a line to upper.
    /// </summary>
    internal sealed class TriangularDistribution : ClosedFormLaw<TriangularDistribution.Form>
    {
        private const string Name = "Triangular";
        private double _mode;

        public override double Mean => _mode + ((Fall - Rise) / 3);

        public override double Variance => ((Rise * Rise) + (Rise * Fall) + (Fall * Fall)) / 18;

        private double Rise => _mode - Minimum;

        private double Fall => Maximum - _mode;

        public TriangularDistribution Set(Argument lower, Argument upper, Argument mode)
        {
            SetSupport(lower.Finite(Name, nameof(lower)), upper.Above(lower, Name, nameof(upper)));
            _mode = mode.Within(Minimum, Maximum, Name, nameof(mode));
            double width = Maximum - Minimum;
            Formula = new(Minimum, Maximum, _mode, Rise / width, Fall / width, ScalarMath.Log(2 / width));
            return this;
        }

        public override string ToString() => Describe(Name, Minimum, Maximum, _mode);

        private protected override Tails TailsInside(double x) => x < _mode
            ? TailsOnSlope(x - Minimum, _mode - x, Rise, Fall)
            : TailsOnSlope(Maximum - x, x - _mode, Fall, Rise).Mirrored;

        /// <summary>The tails on a rising side, each a sum of positive areas.</summary>
        private static Tails TailsOnSlope(double fromEnd, double toMode, double side, double otherSide)
        {
            double height = fromEnd / side, width = side + otherSide;
            double lower = height * (fromEnd / width);
            return lower < Limits.LeastNormal
                ? Tails.FromLog(ScalarMath.Log(height) + ScalarMath.Log(fromEnd / width), upper: false)
                : Tails.FromBoth(lower, (otherSide + (toMode * (1 + height))) / width);
        }

        internal readonly struct Form(
            double lower, double upper, double mode, double below, double above, double logPeak)
            : IClosedForm
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T>
            {
                T rising = x < mode;
                T height = T.Select(rising, x - lower, upper - x) / T.Select(rising, mode - lower, upper - mode);
                return T.Log(T.Select(T.Equal(x, mode), 1.0, height)) + logPeak;
            }

            [MethodImpl(Lanes.Inline)]
            public T Quantile<T>(T point)
                where T : struct, IReals<T>
            {
                // The distance from the tail's own end. Past the mode it is 1 − root, written so as not to cancel.
                T fromUpper = point < 0.0, p = T.Abs(point);
                T near = T.Select(fromUpper, above, below), far = T.Select(fromUpper, below, above), before = p < near;
                T root = T.Sqrt(T.Select(before, p * near, (1.0 - p) * far));
                T distance = T.Select(before, root, T.Fma(p, far, near) / (root + 1.0));
                return T.Fma(T.TimesSign(distance, point), upper - lower, T.Select(fromUpper, upper, lower));
            }
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// The triangular law: the density rises in a line from lower to mode, and falls in a line to upper.
        /// </summary>
        /// <param name="lower">The least value.</param>
        /// <param name="upper">The greatest value, above the least.</param>
        /// <param name="mode">The likeliest value, from the least to the greatest.</param>
        public static Distribution Triangular(double lower, double upper, double mode) =>
            new TriangularDistribution().Set(lower, upper, mode);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.Triangular(double, double, double)"/>.</summary>
        public Distribution Triangular(Argument lower, Argument upper, Argument mode) =>
            Recycle<TriangularDistribution>().Set(lower, upper, mode);
    }
}

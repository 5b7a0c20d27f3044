using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions
{
    /// <summary>Student's t law: f(x) ∝ (1 + z² / freedom)^(−(freedom + 1) / 2), z = (x − location) / scale.</summary>
    internal sealed class StudentTDistribution : FormulaLaw<StudentTDistribution.Form>
    {
        private const string Name = "StudentT";
        private readonly QuantileTable _table;
        private double _location, _scale, _freedom, _logPeak;

        public StudentTDistribution() => _table = new(tail => Distributions.StudentT.FromTail(tail, _freedom));

        public override double Mean => _freedom > 1 ? _location : double.NaN;

        public override double Variance => _freedom switch
        {
            > 2 => _scale * _scale * (_freedom / (_freedom - 2)),
            > 1 => double.PositiveInfinity,
            _ => double.NaN,
        };

        public StudentTDistribution Set(Argument location, Argument scale, Argument freedom)
        {
            (_location, _scale) = (location.Finite(Name, nameof(location)), scale.Positive(Name, nameof(scale)));
            if (freedom.Positive(Name, nameof(freedom)) != _freedom)
            {
                (_freedom, _logPeak) = (freedom.Value, Distributions.StudentT.LogPeak(freedom.Value));
                _table.Clear();
            }

            SetSupport(double.NegativeInfinity, double.PositiveInfinity);
            Formula = new(
                _location, 1 / (_scale * Math.Sqrt(_freedom)), -(_freedom + 1) / 2, _logPeak - ScalarMath.Log(_scale));
            return this;
        }

        public override string ToString() => Describe(Name, _location, _scale, _freedom);

        internal override double QuantileAt(double tail) =>
            _location + (_scale * Distributions.StudentT.FromTail(tail, _freedom));

        internal override void Invert(Span<double> points) => _table.Invert(points, _location, _scale, Lowest, Highest);

        private protected override Tails TailsInside(double x) =>
            Distributions.StudentT.TailsAt((x - _location) / _scale, _freedom);

        internal readonly struct Form(double location, double inverseWidth, double power, double logPeak)
            : IDensityFormula
        {
            [MethodImpl(Lanes.Inline)]
            public T LogDensity<T>(T x)
                where T : struct, IReals<T> => T.Fma(Reals.Log1PSquare((x - location) * inverseWidth), power, logPeak);
        }
    }
}

namespace McDsl
{
    public abstract partial class Distribution
    {
        /// <summary>
        /// Student's t law: f(x) ∝ (1 + z² / freedom)^(−(freedom + 1) / 2), z = (x − location) / scale.
        /// </summary>
        /// <param name="location">The centre.</param>
        /// <param name="scale">The scale, positive.</param>
        /// <param name="freedom">The degrees of freedom, positive.</param>
        public static Distribution StudentT(double location, double scale, double freedom) =>
            new StudentTDistribution().Set(location, scale, freedom);
    }
}

namespace McDsl.Runtime
{
    public sealed partial class LawFactory
    {
        /// <summary>Makes <see cref="Distribution.StudentT(double, double, double)"/>.</summary>
        public Distribution StudentT(Argument location, Argument scale, Argument freedom) =>
            Recycle<StudentTDistribution>().Set(location, scale, freedom);
    }
}

using MathNet.Numerics.Distributions;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// Math.NET's stable law, which has no formula for its density or quantile and so can only be drawn from: by the method
/// of Chambers, Mallows and Stuck (1976), in Nolan's parameterisation 1.
/// </summary>
internal sealed class StableDistribution : Law
{
    private readonly double _alpha, _beta, _scale, _location;
    private Trigonometry _trigonometry;

    public StableDistribution(Stable law)
    {
        (_alpha, _beta, _scale, _location) = (law.Alpha, law.Beta, law.Scale, law.Location);
        SetSupport(
            _alpha < 1 && _beta == 1 ? _location : double.NegativeInfinity,
            _alpha < 1 && _beta == -1 ? _location : double.PositiveInfinity);
    }

    public override double Mean =>
        _alpha > 1 ? _location : Math.Abs(_beta) == 1 ? _beta * double.PositiveInfinity : double.NaN;

    public override double Variance => double.IsNaN(Mean) ? double.NaN : double.PositiveInfinity;

    internal override bool HasQuantile => false;

    internal override bool HasDensity => false;

    // Far out, the two tails together are a little under (scale / x)^alpha.
    internal override double MassBeyondRange => ScalarMath.Exp(_alpha * Special.LogRatio(_scale, double.MaxValue));

    public override string ToString() => Describe("Stable", _alpha, _beta, _scale, _location);

    internal override Distribution AsInFirstRelease()
    {
        var copy = (StableDistribution)MemberwiseClone();
        copy._trigonometry = Trigonometry.FirstRelease;
        return copy;
    }

    internal override void Draw(ref RandomStream stream, Span<double> values)
    {
        Span<double> exponentials = stackalloc double[Lanes.Granule];
        for (int start = 0; start < values.Length; start += Lanes.Granule)
        {
            Span<double> angles = values.Slice(start, Lanes.Granule);
            stream.NextUniform(angles, -Math.PI / 2, Math.PI);
            stream.NextTails(exponentials);
            TailLogs.ToExponential(exponentials, upper: true);
            for (int i = 0; i < angles.Length; i++)
            {
                angles[i] = Math.Clamp(_location + (_scale * Standard(angles[i], exponentials[i])), Lowest, Highest);
            }
        }
    }

    internal override double QuantileAt(double tail) => throw Unknown();

    private protected override Tails TailsInside(double x) => throw Unknown();

    private protected override double LogDensityInside(double x) => throw Unknown();

    private double Standard(double angle, double exponential)
    {
        const double Right = Math.PI / 2;
        if (_alpha == 1)
        {
            double weight = Right + (_beta * angle);
            double log = ScalarMath.Log(Right * exponential * _trigonometry.Cos(angle) / (weight * _scale));
            return ((weight * _trigonometry.Tan(angle)) - (_beta * log)) / Right;
        }

        double skew = _trigonometry.Atan(_beta * _trigonometry.Tan(Right * _alpha)), turned = (_alpha * angle) + skew;
        double logSize = ((1 - _alpha) * ScalarMath.Log(Math.Abs(_trigonometry.Cos(angle - turned)) / exponential))
            - ScalarMath.Log(_trigonometry.Cos(skew) * _trigonometry.Cos(angle));
        return _trigonometry.Sin(turned) * ScalarMath.Exp(logSize / _alpha);
    }

    private NotSupportedException Unknown() =>
        new($"{this} can only be drawn from: it has no formula for its density, CDF or quantile.");
}

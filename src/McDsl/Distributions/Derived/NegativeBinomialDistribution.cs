using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Distributions;

/// <summary>
/// Math.NET's negative binomial law, of the failures before the r-th success: P(k) = C(k + r − 1, k) p^r (1 − p)^k. It
/// is often too wide to list.
/// </summary>
internal sealed class NegativeBinomialDistribution : DerivedLaw
{
    private const string Name = "NegativeBinomial";
    private readonly double _r, _p;

    public NegativeBinomialDistribution(Argument r, Argument p)
    {
        (_r, _p) = (r.Positive(Name, nameof(r)), p.Positive(Name, nameof(p)));
        SetSupport(0, _p == 1 ? 0 : double.PositiveInfinity);
    }

    public override double Mean => _r * (1 - _p) / _p;

    public override double Variance => Mean / _p;

    internal override bool IsDiscrete => true;

    internal override bool IsInteger => true;

    public override string ToString() => Describe(Name, _r, _p);

    internal override double QuantileAt(double tail) => QuantileSearch.WithAtoms(this, tail, Mean);

    private protected override Tails TailsInside(double x) => new StandardBeta(_r, x + 1).TailsAt(_p, 1 - _p, out _);

    private protected override double LogDensityInside(double x) =>
        x == 0 ? _r * ScalarMath.Log(_p) : Saddle.LogBetaTerm(_r, x, _p, 1 - _p) - ScalarMath.Log(x);
}

using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>
/// P(X ≤ x) and P(X &gt; x) at one x. It holds whichever form a law can compute accurately, and derives the others.
/// </summary>
internal readonly struct Tails
{
    private readonly double _value;
    private readonly bool _isLog, _isUpper;

    private Tails(double value, bool isLog, bool isUpper) =>
        (_value, _isLog, _isUpper) = (Math.Min(value, isLog ? 0 : 1), isLog, isUpper);

    public double Lower => Of(upper: false);

    public double Upper => Of(upper: true);

    public double LogLower => LogOf(upper: false);

    public double LogUpper => LogOf(upper: true);

    /// <summary>The tails of −X at −x.</summary>
    public Tails Mirrored => new(_value, _isLog, !_isUpper);

    /// <summary>From one tail, which must not be near 1.</summary>
    public static Tails From(double probability, bool upper) => new(probability, isLog: false, upper);

    /// <summary>From the logarithm of one tail, which must be accurate even near 0.</summary>
    public static Tails FromLog(double logProbability, bool upper) => new(logProbability, isLog: true, upper);

    /// <summary>From both tails, of which it keeps the smaller.</summary>
    public static Tails FromBoth(double lower, double upper) => From(Math.Min(lower, upper), upper < lower);

    /// <summary>The signed tail of <see cref="Distribution.Invert"/> that stands for P(X ≤ x) = p.</summary>
    public static double Signed(double p) => p <= 0.5 ? p : p - 1;

    public double Of(bool upper) => upper == _isUpper
        ? (_isLog ? ScalarMath.Exp(_value) : _value)
        : (_isLog ? 0 - Special.ExpM1(_value) : 1 - _value);

    public double LogOf(bool upper) => upper == _isUpper
        ? (_isLog ? _value : ScalarMath.Log(_value))
        : (_isLog ? Special.Log1MinusExp(_value) : Special.Log1P(-_value));
}

using System.Globalization;

namespace McDsl.Distributions;

/// <summary>
/// The base of every law here. It handles the edges of the support, so a law gives only its formulas.
/// </summary>
internal abstract class Law : Distribution
{
    private double _minimum, _maximum;

    internal sealed override double Minimum => _minimum;

    internal sealed override double Maximum => _maximum;

    /// <summary>
    /// The least value drawn. It is off the end of the support, where a density may be 0 or infinite.
    /// </summary>
    private protected double Lowest => HasAtoms ? Math.Max(_minimum, double.MinValue)
        : _minimum == 0 && _maximum > Limits.LeastNormal ? Limits.LeastNormal
        : Math.Min(Math.BitIncrement(_minimum), Highest);

    /// <summary>The greatest value drawn: see <see cref="Lowest"/>.</summary>
    private protected double Highest => HasAtoms ? Math.Min(_maximum, double.MaxValue)
        : _maximum == 0 && _minimum < -Limits.LeastNormal ? -Limits.LeastNormal
        : Math.BitDecrement(_maximum);

    /// <summary>
    /// Half the spacing of doubles below 1. A probability above 1/2 is a tie for any atom this near it.
    /// </summary>
    private double Slack(double probability) => probability > 0.5 && HasAtoms ? 1.0 / (1L << 54) : 0;

    public sealed override double Cdf(double x) => TailsAt(x).Lower;

    public sealed override double Survival(double x) => TailsAt(x).Upper;

    public sealed override double LogDensity(double x) =>
        double.IsNaN(x) ? x
        : x < _minimum || x > _maximum || double.IsInfinity(x) || (IsInteger && !double.IsInteger(x))
            ? double.NegativeInfinity
        : LogDensityInside(x);

    public abstract override string ToString();

    internal sealed override Tails TailsAt(double x) =>
        x >= _maximum ? Tails.From(0, upper: true)
        : x < _minimum || double.IsNegativeInfinity(x) || (x == _minimum && !HasAtoms) ? Tails.From(0, upper: false)
        : double.IsNaN(x) ? Tails.From(x, upper: false)
        : TailsInside(IsInteger ? Math.Floor(x) : x);

    /// <summary>The quantile at a signed tail probability: see <see cref="Distribution.Invert"/>.</summary>
    internal abstract double QuantileAt(double tail);

    /// <summary>Reads as "Normal(0, 1)", in every culture.</summary>
    private protected static string Describe(string name, params double[] parameters) =>
        $"{name}({string.Join(", ", parameters.Select(Format))})";

    private protected static string Format(double value) => value.ToString(CultureInfo.InvariantCulture);

    private protected void MarkChanged() => Revision++;

    private protected void SetSupport(double minimum, double maximum)
    {
        Revision += minimum == _minimum && maximum == _maximum ? 0 : 1;
        (_minimum, _maximum) = (minimum, maximum);
    }

    /// <summary>The tails at a finite x below the maximum and above the minimum, or at an atom there.</summary>
    private protected abstract Tails TailsInside(double x);

    /// <summary>The log density at a finite x from the minimum to the maximum.</summary>
    private protected abstract double LogDensityInside(double x);

    private protected override double QuantileCore(double p) =>
        Math.Clamp(QuantileAt(Tails.Signed(p) - Slack(p)), _minimum, _maximum);

    private protected override double UpperQuantileCore(double q) =>
        Math.Clamp(QuantileAt(-Tails.Signed(q) - Slack(q)), _minimum, _maximum);
}

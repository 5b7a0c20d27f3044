using System.ComponentModel;
using System.Globalization;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. A number, with the model's member that it came from so an error can name it.
/// </summary>
/// <param name="value">The number.</param>
/// <param name="member">The member, or null for a constant.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Argument(double value, string? member)
{
    internal const double LargestWhole = (1L << 53) - 1;

    internal double Value => value;

    internal string? Member => member;

    /// <summary>Wraps a constant.</summary>
    public static implicit operator Argument(double value) => new(value, null);

    internal double Finite(string owner, string parameter) =>
        double.IsFinite(value) ? value : throw Refuse(owner, parameter, "finite");

    /// <summary>A subnormal number is refused too, since the laws work with reciprocals.</summary>
    internal double Positive(string owner, string parameter) =>
        value > 0 && double.IsNormal(value)
            ? value
            : throw Refuse(owner, parameter, value is > 0 and < 1 ? "at least 2.3e-308" : "positive and finite");

    internal double Within(double least, double most, string owner, string parameter) =>
        value >= least && value <= most
            ? value
            : throw Refuse(owner, parameter, FormattableString.Invariant($"from {least} to {most}"));

    /// <summary>A whole number, up to the size at which doubles start to skip some.</summary>
    internal double Whole(double least, string owner, string parameter) =>
        double.IsInteger(value) && value >= least && value <= LargestWhole
            ? value
            : throw Refuse(owner, parameter, FormattableString.Invariant($"a whole number from {least} to 2^53 - 1"));

    /// <summary>A count within a range.</summary>
    internal int Count(int least, int most, string owner, string parameter) =>
        double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Refuse(owner, parameter, FormattableString.Invariant($"a whole number from {least} to {most}"));

    /// <summary>The upper end of an interval whose width is positive and finite.</summary>
    internal double Above(Argument lower, string owner, string parameter) =>
        value > lower.Value && double.IsFinite(value - lower.Value)
            ? value
            : throw Refuse(owner, parameter, $"above {lower.Describe("the lower bound")} by a finite amount");

    /// <summary>Reads as "Floor (3)", or for a constant "the lower bound (3)".</summary>
    internal string Describe(string role) => FormattableString.Invariant($"{member ?? role} ({value})");

    /// <summary>The coefficient of variation of a positive law that is given by its moments.</summary>
    internal static double Variation(Argument mean, Argument standardDeviation, string owner)
    {
        double positiveMean = mean.Positive(owner, nameof(mean));
        double variation = standardDeviation.Positive(owner, nameof(standardDeviation)) / positiveMean;
        return variation is >= 1e-150 and <= 1e40
            ? variation
            : throw standardDeviation.Refuse(owner, nameof(standardDeviation), "from 1e-150 to 1e40 times the mean");
    }

    /// <summary>Reads as "Normal: standardDeviation must be positive and finite, but Spread is -1."</summary>
    internal ArgumentException Refuse(string owner, string parameter, string requirement) => new(
        string.Create(
            CultureInfo.InvariantCulture,
            $"{owner}: {parameter} must be {requirement}, but {member ?? "it"} is {value}."),
        member ?? parameter);
}

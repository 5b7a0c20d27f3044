using System.ComponentModel;
using System.Globalization;

namespace McDsl.Runtime;

/// <summary>For generated code only. A number, with the model's member that it came from so an error can name it.</summary>
/// <param name="value">The number.</param>
/// <param name="member">The member, or null for a constant.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Argument(double value, string? member)
{
    internal double Value => value;

    /// <summary>Wraps a constant.</summary>
    public static implicit operator Argument(double value) => new(value, null);

    internal double Finite(string owner, string parameter) =>
        double.IsFinite(value) ? value : throw Refuse(owner, parameter, "finite");

    internal double Positive(string owner, string parameter) =>
        value > 0 && double.IsFinite(value) ? value : throw Refuse(owner, parameter, "positive and finite");

    /// <summary>Reads as "Normal: standardDeviation must be positive and finite, but Spread is -1."</summary>
    internal ArgumentException Refuse(string owner, string parameter, string requirement) => new(
        string.Create(
            CultureInfo.InvariantCulture,
            $"{owner}: {parameter} must be {requirement}, but {member ?? "it"} is {value}."),
        member ?? parameter);
}

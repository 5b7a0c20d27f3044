using System.Text.Json.Serialization;
using McDsl.Results;
using static System.FormattableString;

namespace McDsl;

/// <summary>One way in which an event occurs, such as an arm of an <c>||</c> or of a <c>Math.Min</c>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record FailureMode : IJsonOnDeserialized
{
    private const int MostInputsShown = 8;

    /// <summary>The comparison or the arm, as the model's source has it.</summary>
    public required string Name { get; init; }

    /// <summary>
    /// Its share of the probability or the mean, from the pilot runs and so within a few hundredths. Where modes occur
    /// together they share equally, so the shares add up to 1.
    /// </summary>
    public required double Share { get; init; }

    /// <summary>
    /// The most likely inputs that were found to bring it about, by name: its design point, whose normal scores have
    /// the least sum of squares. An array's are "Z[0]", "Z[1]" and so on.
    /// </summary>
    public required IReadOnlyDictionary<string, double> Inputs { get; init; }

    internal string ShareText => Invariant($"{100 * Share:G3} %");

    internal string InputsText =>
        string.Join(", ", Inputs.Take(MostInputsShown).Select(input => Invariant($"{input.Key} = {input.Value:G4}")))
        + (Inputs.Count > MostInputsShown ? Invariant($" and {Inputs.Count - MostInputsShown} more") : "");

    /// <summary>Compares the name, the share and each input.</summary>
    public bool Equals(FailureMode? other) =>
        other is not null && Name == other.Name && Share.Equals(other.Share) && Inputs.Count == other.Inputs.Count
        && Inputs.All(input => other.Inputs.TryGetValue(input.Key, out double value) && value.Equals(input.Value));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Share);

    /// <summary>The name, the share and the first inputs.</summary>
    public override string ToString() => $"{Name}: {ShareText}, most likely at {InputsText}";

    void IJsonOnDeserialized.OnDeserialized() => JsonChecks.Require<FailureMode>(
        Name is not null && Inputs is not null);
}

using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json.Serialization;

namespace McDsl;

/// <summary>The share of an output's variance that some inputs cause together, and no fewer of them do.</summary>
/// <param name="Inputs">The inputs' names.</param>
/// <param name="Index">The share.</param>
public readonly record struct InteractionIndex(
    [property: JsonRequired] IReadOnlyList<string> Inputs, [property: JsonRequired] Estimate Index)
{
    /// <summary>Compares the names and the share.</summary>
    public bool Equals(InteractionIndex other) =>
        Index == other.Index && (Inputs ?? []).SequenceEqual(other.Inputs ?? []);

    /// <inheritdoc/>
    public override int GetHashCode() => Index.GetHashCode();

    // A record would print the name of the list's class.
    [SuppressMessage("CodeQuality", "IDE0051", Justification = "The record's own ToString calls it.")]
    private bool PrintMembers(StringBuilder text)
    {
        text.Append("Inputs = [").AppendJoin(", ", Inputs ?? []).Append("], Index = ").Append(Index.ToString());
        return true;
    }
}

using System.Text.Json.Serialization;

namespace McDsl;

public readonly partial record struct Estimate
{
    // Null stands for none, so that estimates without modes are equal however they were made.
    private readonly FailureModes? _modes;

    /// <summary>The ways in which the event occurs, as <c>[AutoBias]</c> found them. Other runs have none.</summary>
    [JsonIgnore]
    public FailureModes Modes
    {
        get => _modes ?? FailureModes.None;
        init => _modes = value is { Count: > 0 } ? value : null;
    }

    /// <summary>The modes as JSON holds them: a plain array, left out if it is empty.</summary>
    [JsonPropertyName(nameof(Modes))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public IReadOnlyList<FailureMode>? SerializedModes
    {
        get => _modes;
        init => Modes = value is null ? FailureModes.None : new(value);
    }
}

using System.Collections;
using System.Text;

namespace McDsl;

/// <summary>An event's failure modes, from the largest share down. It prints as a table.</summary>
public sealed class FailureModes : IReadOnlyList<FailureMode>, IEquatable<FailureModes>
{
    private readonly FailureMode[] _modes;

    internal FailureModes(IEnumerable<FailureMode> modes) => _modes = [.. modes];

    /// <inheritdoc/>
    public int Count => _modes.Length;

    internal static FailureModes None { get; } = new([]);

    /// <inheritdoc/>
    public FailureMode this[int index] => _modes[index];

    /// <inheritdoc/>
    public IEnumerator<FailureMode> GetEnumerator() => _modes.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Compares the modes in turn.</summary>
    public bool Equals(FailureModes? other) => other is not null && _modes.SequenceEqual(other._modes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as FailureModes);

    /// <inheritdoc/>
    public override int GetHashCode() => _modes.Aggregate(0, HashCode.Combine);

    /// <summary>A table with a row for each mode.</summary>
    public override string ToString()
    {
        if (Count == 0)
        {
            return "No failure modes";
        }

        int width = Math.Max("Mode".Length, _modes.Max(mode => mode.Name.Length));
        string Row(string name, string share, string inputs) => $"{name.PadRight(width)}   {share,10}   {inputs}";
        var text = new StringBuilder(Row("Mode", "Share", "Most likely inputs"));
        return text.AppendLine().AppendJoin(Environment.NewLine, _modes.Select(mode => Row(mode.Name, mode.ShareText, mode.InputsText))).ToString();
    }
}

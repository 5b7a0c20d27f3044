using System.Collections;
using System.Text;

namespace McDsl.Results;

/// <summary>An event's failure modes, which compare by value and print as a table.</summary>
internal sealed class FailureModes(IEnumerable<FailureMode> modes)
    : IReadOnlyList<FailureMode>, IEquatable<FailureModes>
{
    private readonly FailureMode[] _modes = [.. modes];

    public int Count => _modes.Length;

    public static FailureModes None { get; } = new([]);

    public FailureMode this[int index] => _modes[index];

    public IEnumerator<FailureMode> GetEnumerator() => _modes.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public bool Equals(FailureModes? other) => other is not null && _modes.SequenceEqual(other._modes);

    public override bool Equals(object? obj) => Equals(obj as FailureModes);

    public override int GetHashCode() => _modes.Aggregate(0, HashCode.Combine);

    public override string ToString()
    {
        if (Count == 0)
        {
            return "No failure modes";
        }

        int width = Math.Max("Mode".Length, _modes.Max(mode => mode.Name.Length));
        string Row(string name, string share, string inputs) => $"{name.PadRight(width)}   {share,10}   {inputs}";
        var text = new StringBuilder(Row("Mode", "Share", "Most likely inputs"));
        return text.AppendLine().AppendJoin(
            Environment.NewLine, _modes.Select(mode => Row(mode.Name, mode.ShareText, mode.InputsText))).ToString();
    }
}

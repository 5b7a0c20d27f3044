using System.Reflection;

namespace McDsl.Execution;

/// <summary>
/// A way from the model or a static field to some values, such as <c>Layers[].Metal.Density</c>, and their hash. The
/// items of a collection share their paths, so the number of paths depends on the types and not on the data.
/// </summary>
internal sealed class StatePath(string name, StatePath? parent, FieldInfo? from) : IDisposable
{
    private Digest? _digest;

    public string Name => name;

    public StatePath? Parent => parent;

    /// <summary>The field that its last step reads, if that is a field.</summary>
    public FieldInfo? Field => from;

    public Dictionary<string, StatePath> Children { get; } = [];

    /// <summary>What the code does with the field that leads here.</summary>
    public FieldUse Use { get; init; }

    /// <summary>If not, it is followed only to find code.</summary>
    public bool IsCompared { get; init; }

    /// <summary>Whether what cannot be compared here is passed over, and not refused.</summary>
    public bool IsExcused { get; init; }

    /// <summary>Whether the outputs may be what changes it during a run.</summary>
    public bool MayBeWritten { get; set; }

    /// <summary>How many objects have been met here.</summary>
    public int Objects { get; set; }

    public Digest Digest => _digest ??= new();

    /// <summary>Null if nothing was added.</summary>
    public string? Finish() => IsCompared ? _digest?.Finish() : null;

    public void Dispose() => _digest?.Dispose();
}

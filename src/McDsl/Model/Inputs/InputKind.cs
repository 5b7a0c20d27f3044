using System.ComponentModel;

namespace McDsl.Runtime;

/// <summary>For generated code only. The values that an input's type can hold.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum InputKind
{
    /// <summary>A <see langword="double"/>.</summary>
    Real,

    /// <summary>An <see langword="int"/>.</summary>
    Whole32,

    /// <summary>A <see langword="long"/>.</summary>
    Whole64,

    /// <summary>A <see langword="bool"/>, drawn as 0 or 1.</summary>
    Flag,
}

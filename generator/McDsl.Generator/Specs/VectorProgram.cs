namespace McDsl.Generator.Specs;

/// <summary>A kernel's vector code, for any width.</summary>
/// <param name="Fields">Values that no input affects.</param>
/// <param name="Methods">The loops, and what they call.</param>
/// <param name="HiddenFields">What they read through unsafe accessors.</param>
/// <param name="CarriedColumns">How many columns the loops use to pass values on.</param>
/// <param name="HasLongLoops">Whether any of the model's own loops can be stopped.</param>
internal sealed record VectorProgram(
    EquatableArray<KernelField> Fields,
    EquatableArray<KernelMethod> Methods,
    EquatableArray<HiddenField> HiddenFields,
    int CarriedColumns,
    bool HasLongLoops);

internal sealed record KernelField(string Type, string Name, string Value, FieldLife Life = FieldLife.Run);

/// <summary>When a field is set.</summary>
internal enum FieldLife
{
    Static,
    Kernel,
    Run,

    /// <summary>Cleared at the start of a run, and set by the loops.</summary>
    Deferred,
}

/// <summary>A field of the user's that is private to another class, or that the compiler made.</summary>
/// <param name="Method">The name of the accessor.</param>
/// <param name="Type">The field's type.</param>
/// <param name="Owner">Its class: as C#, or for a static field as reflection names it.</param>
/// <param name="MetadataName">The field's name.</param>
/// <param name="IsStatic">Whether it is static.</param>
internal sealed record HiddenField(string Method, string Type, string Owner, string MetadataName, bool IsStatic);

internal sealed record KernelMethod(
    string? Comment, JitInlining Inlining, string Signature, EquatableArray<Code> Body);

internal enum JitInlining
{
    /// <summary>Part of its caller's loop.</summary>
    Always,

    /// <summary>Compiled apart, and optimised from its first call.</summary>
    Never,
}

/// <summary>A statement, a comment, or a header such as <c>if (...)</c> with the statements in its braces.</summary>
internal sealed record Code(string Text, EquatableArray<Code>? Block = null)
{
    public static implicit operator Code(string text) => new(text);
}

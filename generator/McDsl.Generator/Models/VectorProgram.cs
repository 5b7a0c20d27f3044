namespace McDsl.Generator.Models;

/// <summary>A kernel's vector code, for any width: see <see cref="Emit.Library"/>.</summary>
/// <param name="Fields">Values that no input affects.</param>
/// <param name="Methods">The loops, and what they call.</param>
/// <param name="CarriedColumns">How many columns the loops use to pass values on.</param>
internal sealed record VectorProgram(EquatableArray<KernelField> Fields, EquatableArray<KernelMethod> Methods, int CarriedColumns);

/// <summary>A field that is set at the start of each run; or, if it is static, once.</summary>
internal sealed record KernelField(string Type, string Name, string Value, bool IsStatic = false);

internal sealed record KernelMethod(string? Comment, Inlining Inlining, string Signature, EquatableArray<Code> Body);

internal enum Inlining
{
    /// <summary>Part of its caller's loop.</summary>
    Always,

    /// <summary>Compiled apart, and optimised from its first call.</summary>
    Never,
}

/// <summary>A statement, or a header such as <c>if (...)</c> with the statements in its braces.</summary>
internal sealed record Code(string Text, EquatableArray<Code>? Block = null)
{
    public static implicit operator Code(string text) => new(text);
}

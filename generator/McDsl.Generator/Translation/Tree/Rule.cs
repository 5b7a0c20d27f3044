namespace McDsl.Generator.Translation;

/// <summary>How tightly an expression's text binds, which decides where it needs parentheses.</summary>
internal enum Binding
{
    Loose,
    Sum,
    Product,
    Prefix,
    Primary,
}

/// <summary>
/// C# with holes: {0} is the first operand, {0:2} the same in parentheses unless it binds at least as tightly as
/// <see cref="Binding"/> 2, and {m} the mask of the active lanes.
/// </summary>
internal sealed record Template(string Text, Binding Binding = Binding.Primary)
{
    public static implicit operator Template(string text) => new(text);
}

/// <summary>What an operation does with an array whose elements are vectors.</summary>
internal enum ArrayUse
{
    None,
    Whole,
    Length,
    Element,
    Store,
    New,
}

/// <summary>What decides whether an operation's scalar form throws on overflow.</summary>
internal enum OverflowContext
{
    None,

    /// <summary>The project's setting.</summary>
    Default,

    /// <summary>A <c>checked</c> or <c>unchecked</c> in the scalar form itself.</summary>
    Explicit,
}

/// <summary>An operator, conversion, member or library call: how to spell it on scalars, and on vectors.</summary>
/// <param name="Name">For naming what is made from it.</param>
/// <param name="Scalar">On scalars, and for each lane if there is no vector form.</param>
/// <param name="Vector">On vectors.</param>
internal sealed record Rule(string Name, Template Scalar, Template? Vector = null)
{
    public Opcode Opcode { get; init; }

    /// <summary>Vector forms that take one operand as a scalar, which are tried first.</summary>
    public (int Operand, Template Template)[] Mixed { get; init; } = [];

    /// <summary>Whether it may throw, so that it must run only where the user's code would.</summary>
    public bool MayThrow { get; init; }

    /// <summary>If set, why it is a call that is made once for each sample, whatever its operands are.</summary>
    public Obstacle? PerSample { get; init; }

    /// <summary>Roughly how many instructions its vector form is.</summary>
    public int Cost { get; init; } = 1;

    public ArrayUse ArrayUse { get; init; }

    public OverflowContext Context { get; init; }

    /// <summary>Whether it is a library function, which is worth a diagnostic if it has no vector form.</summary>
    public bool IsFunction { get; init; }

    /// <summary>How to name its result, with a hole for each operand's name.</summary>
    public string? Phrase { get; init; }
}

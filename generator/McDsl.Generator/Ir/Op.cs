namespace McDsl.Generator.Ir;

/// <summary>What decides whether an operation throws on overflow.</summary>
internal enum OverflowContext
{
    None,

    /// <summary>The project's setting.</summary>
    Default,

    /// <summary>A <c>checked</c> or <c>unchecked</c> that goes against that setting.</summary>
    Explicit,
}

/// <summary>What a member is read from, or called on.</summary>
internal enum Receiver
{
    Type,
    Model,
    FirstOperand,
}

/// <summary>An opcode, with what passes need to know of it at one place in the code.</summary>
internal record Op(Opcode Code)
{
    /// <summary>The user's name for the member or the array.</summary>
    public string? Name { get; init; }

    /// <summary>Whether it may throw, so that it must run only where the user's code would.</summary>
    public bool MayThrow { get; init; }

    /// <summary>Roughly how many instructions its vector form is.</summary>
    public int Cost { get; init; } = 1;

    public bool IsChecked { get; init; }

    public OverflowContext Context { get; init; }

    /// <summary>Whether it is part of a library method, and not of the model's own code.</summary>
    public bool IsImplied { get; init; }
}

/// <summary>A use of a field, a property, a method, or a parameter of a primary constructor.</summary>
internal sealed record MemberOp(Opcode Code, ISymbol Member, Receiver Receiver) : Op(Code)
{
    /// <summary>The type that has the member, if the receiver is held as another.</summary>
    public ITypeSymbol? Through { get; init; }

    /// <summary>Whether generated code cannot name it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Whether it is a function that has a vector form for these operands.</summary>
    public bool IsVectorized { get; init; }

    /// <summary>Whether a subclass of the model could override it.</summary>
    public bool IsOverridable { get; init; }

    /// <summary>Why a call is <see cref="Opcode.Opaque"/>.</summary>
    public Obstacle? Obstacle { get; init; }
}

/// <summary>An operation on a list. A table has a constant for each element, or an array for each row.</summary>
internal sealed record ListOp(Opcode Code, ListType List, object?[]? Constants = null) : Op(Code);

internal sealed record OverflowOp(Opcode Tested) : Op(Opcode.Overflows);

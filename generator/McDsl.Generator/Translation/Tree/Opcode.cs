namespace McDsl.Generator.Translation;

/// <summary>What a <see cref="Rule"/> computes, for the operations that an analysis reasons about.</summary>
internal enum Opcode
{
    Other,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Convert,
    Abs,
    Min,
    Max,
    Clamp,
    Sqrt,
    Exp,

    /// <summary>To a whole number, in any direction.</summary>
    Round,

    /// <summary>An operator of the user's: == or !=.</summary>
    Equal,
    Below,
    AtMost,
    Above,
    AtLeast,

    /// <summary>A function whose purpose is to tell NaN from a number.</summary>
    TestForNaN,
    AndAlso,
    OrElse,
    Choice,
}

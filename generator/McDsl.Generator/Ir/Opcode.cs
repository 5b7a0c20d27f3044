namespace McDsl.Generator.Ir;

/// <summary>What an <see cref="Apply"/> computes. Some ranges are tested as such, so the order matters.</summary>
internal enum Opcode
{
    // C#'s operators.
    Add, Subtract, Multiply, Divide, Remainder, Negate,
    And, Or, Xor, Complement, ShiftLeft, ShiftRight, ShiftRightUnsigned,
    Equal, NotEqual, Below, AtMost, Above, AtLeast,
    Not, AndAlso, OrElse, Choice, IsNull,

    /// <summary>From one type of number to another.</summary>
    Convert,

    /// <summary>A conversion of a reference, or to or from a box or a nullable.</summary>
    Cast,

    /// <summary>What a nullable holds, or else the default.</summary>
    Unwrap,

    /// <summary>Makes an aggregate of its parts.</summary>
    Pack,

    // Lists. A view is the same list as another type, an extent is one dimension's length, and a table is constant.
    View, Length, Extent, Element, Store, New, Table,

    /// <summary>Reads a field, or what is no more than one.</summary>
    Field,

    /// <summary>A call of code that is not in the tree, which is made once for each sample.</summary>
    Opaque,

    /// <summary>One of the framework's <c>ThrowIf</c> methods.</summary>
    Guard,

    /// <summary>Whether some integer operation wraps on these operands.</summary>
    Overflows,

    /// <summary>Its operand, which is computed when a run first reaches it.</summary>
    Once,

    // Masks: the lanes where all operands hold; those where the first does and the second does not; whether any is on.
    Within, Without, Any,

    // Only in a method that is read for its margin: code as the user wrote it, parentheses, a pattern, and a switch.
    Verbatim, Group, Match, Switch,

    // Only in margin forms. Let gives a temporary a value, for its third operand to read.
    Of, Name, PositivePart, Rescale, Gate, Holds, ValueOf, Let, IsExactModel,

    /// <summary>A function of numbers that has no opcode of its own. Each of the rest has its method's name.</summary>
    Function,

    // The framework's vectors have these, with the same bits.
    Abs, Min, Max, Floor, Ceiling, Truncate, Round, CopySign, FusedMultiplyAdd,
    MinMagnitude, MaxMagnitude, MinMagnitudeNumber, MaxMagnitudeNumber,
    IsNaN, IsFinite, IsInfinity, IsPositiveInfinity, IsNegativeInfinity, IsNegative, IsPositive,
    IsInteger, IsEvenInteger, IsOddInteger, IsNormal, IsSubnormal,

    // The runtime's vector math has these, within 2 ulp.
    Sqrt, Cbrt, Hypot, Pow, Exp, Log, Log2, Log10,
    Sin, Cos, Tan, SinPi, CosPi, TanPi, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,

    // These are written in terms of others.
    Exp2, Exp10, ExpM1, Exp2M1, Exp10M1, LogP1, Log2P1, Log10P1, AsinPi, AcosPi, AtanPi, Atan2Pi,
    DegreesToRadians, RadiansToDegrees, IsRealNumber, Lerp, MinNumber, MaxNumber, Sign, Clamp,
}

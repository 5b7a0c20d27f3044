namespace McDsl.Generator.Ir;

/// <summary>Whether integer overflow throws: where the user wrote it, and by default in their project.</summary>
internal readonly record struct Overflow(bool IsChecked, bool IsCheckedByDefault)
{
    public OverflowContext Context =>
        IsChecked == IsCheckedByDefault ? OverflowContext.Default : OverflowContext.Explicit;
}

/// <summary>What C#'s own operators and conversions cost, and when they throw.</summary>
internal static class Operators
{
    /// <param name="code">The operator.</param>
    /// <param name="type">The first operand's type.</param>
    /// <param name="overflow">The overflow context.</param>
    /// <param name="right">The second operand, if there is one.</param>
    public static Op Of(Opcode code, IrType type, Overflow overflow, Expr? right = null) => (code, type.Kind) switch
    {
        (Opcode.Add or Opcode.Subtract or Opcode.Multiply or Opcode.Negate, not Kind.Double) => new(code)
        {
            MayThrow = overflow.IsChecked || type.IsDecimal,
            IsChecked = overflow.IsChecked,
            Context = overflow.Context,
            Cost = 4,
        },
        (Opcode.Divide, Kind.Double) => new(code) { Cost = 3 },
        (Opcode.Divide or Opcode.Remainder, _) => new(code)
        {
            MayThrow = type.Kind != Kind.Double && type.Symbol?.SpecialType != SpecialType.System_Single
                && right is not Literal { Value: int and > 0 },
            Cost = 15,
        },
        (Opcode.ShiftLeft or Opcode.ShiftRight or Opcode.ShiftRightUnsigned, _) => new(code) { Cost = 4 },
        _ => new(code),
    };

    public static Op Conversion(IrType from, IrType to, Overflow overflow)
    {
        bool isSafe = (from.Kind, to.Kind) is (not Kind.Other, Kind.Double) or (Kind.Int, Kind.Long);
        return new(Opcode.Convert)
        {
            MayThrow = !isSafe && (overflow.IsChecked || from.IsDecimal || to.IsDecimal),
            IsChecked = overflow.IsChecked,
            Context = isSafe ? OverflowContext.None : overflow.Context,
            Cost = 3,
        };
    }

    /// <summary>An operation that gives a <see cref="bool"/> and cannot throw.</summary>
    public static Apply Test(Opcode code, SyntaxNode source, params Expr[] operands) =>
        new(new(code), IrType.Bool, source, operands);
}

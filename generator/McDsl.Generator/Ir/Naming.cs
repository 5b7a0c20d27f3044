using System.Globalization;

namespace McDsl.Generator.Ir;

/// <summary>Finds names for what the user left unnamed, in their own words.</summary>
internal static class Naming
{
    private const int DeepestName = 3;
    private const int LongestName = 28;

    /// <summary>Such as sqrtDt, or priceIsBelow85.</summary>
    public static string Of(Expr value)
    {
        string? name = Describe(value, DeepestName);
        if (name is not { Length: > 0 and <= LongestName } || char.IsDigit(name[0]))
        {
            // What is too long to spell out is named after the first thing in it that has a name.
            name = value is Apply { Op: MemberOp { Code: >= Opcode.Function } function }
                ? $"{function.Name}Of{FirstName(value) ?? "Constant"}"
                : (FirstName(value) ?? "Constant") + (value.Type.Kind == Kind.Bool ? "Test" : "Term");
        }

        return Syntax.Camel(name);
    }

    /// <summary>Null if it is too deep, and empty for a constant that makes no word.</summary>
    private static string? Describe(Expr value, int depth) => value switch
    {
        VariableRead read => Syntax.Pascal(read.Variable.Name),
        InputRead read => Syntax.Pascal(read.Input.Name),
        Hoisted { Name: { } name } => Syntax.Pascal(name),
        Hoisted hoisted => Describe(hoisted.Value, depth),
        Call call => Syntax.Pascal(call.Function.Name),
        Literal { Value: int number and >= 0 } => Syntax.Number(number),
        Literal { Value: double number and >= 0 and < 1e6 } when number % 1 == 0 => Syntax.Number((long)number),
        Apply { Operands: [] } member => Syntax.Pascal(member.Op.Name!),
        Apply { Op.Code: Opcode.Convert or Opcode.Cast or Opcode.View or Opcode.Unwrap or Opcode.Once } same =>
            Describe(same.Operands[0], depth),
        Apply apply => depth == 0 ? null : Join(apply, [.. apply.Operands.Select(part => Describe(part, depth - 1))]),
        _ => "",
    };

    private static string? Join(Apply apply, string?[] parts) => Array.Exists(parts, part => part is null)
        ? null
        : Syntax.Pascal((apply.Op.Code, parts) switch
        {
            (Opcode.Multiply, ["", _] or [_, ""]) or (Opcode.Divide, [_, ""]) => "scaled" + string.Concat(parts),
            (Opcode.Add, ["", _] or [_, ""]) or (Opcode.Subtract, [_, ""]) => "shifted" + string.Concat(parts),
            _ => string.Format(
                CultureInfo.InvariantCulture,
                Phrase(apply.Op),
                [.. parts.Select(part => part != "" ? part : apply.Type.Kind == Kind.Bool ? "Limit" : "Constant")]),
        });

    /// <summary>How to name a result, with a hole for each operand's name.</summary>
    private static string Phrase(Op op) => op.Code switch
    {
        Opcode.Add => "{0}Plus{1}",
        Opcode.Subtract => "{0}Minus{1}",
        Opcode.Multiply => "{0}Times{1}",
        Opcode.Divide => "{0}Over{1}",
        Opcode.Remainder => "{0}Mod{1}",
        Opcode.Negate => "minus{0}",
        Opcode.And or Opcode.Or or Opcode.Xor => "bits{0}",
        Opcode.ShiftLeft or Opcode.ShiftRight or Opcode.ShiftRightUnsigned => "shifted{0}",
        Opcode.Equal => "{0}Is{1}",
        Opcode.NotEqual => "{0}IsNot{1}",
        >= Opcode.Below and <= Opcode.AtLeast => "{0}Is" + op.Code + "{1}",
        Opcode.AndAlso => "{0}And{1}",
        Opcode.OrElse => "{0}Or{1}",
        Opcode.Choice => "{1}Or{2}",
        Opcode.IsNull or Opcode.IsNaN or Opcode.Length when op.Name is null => "{0}" + op.Code,
        Opcode.Extent => "length{0}",
        Opcode.Element => "{0}At{1}",
        Opcode.Field => "{0}" + Syntax.Pascal(op.Name!),
        Opcode.Overflows => Phrase(new(((OverflowOp)op).Tested)) + "Overflows",
        Opcode.Pow => "powerOf{0}",
        _ => (op.Name ?? op.Code.ToString()) + "{0}",
    };

    private static string? FirstName(Expr value) => value switch
    {
        Literal => null,
        Hoisted { Name: null } hoisted => FirstName(hoisted.Value),
        Apply { Operands.Length: > 0 } => value.Operands.Select(FirstName).FirstOrDefault(name => name is not null),
        _ => Describe(value, 0),
    };
}

using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.VectorTypes;

namespace McDsl.Generator.Emit;

/// <summary>Spells each operation on scalars, which is also how it is done in one lane.</summary>
internal sealed class ScalarForms(KernelMembers members)
{
    public static Value Of(Literal literal)
    {
        // An enum's or a native integer's constant differs in type from its value, and null has no type of its own.
        bool isTyped = literal.Type.FitsLanes || (literal.Value is not null && literal.Type.Symbol!.SpecialType
            is not (SpecialType.None or SpecialType.System_IntPtr or SpecialType.System_UIntPtr));
        string text = literal.IsDefault ? $"default({NameOf(literal.Type)})"
            : isTyped ? Syntax.Literal(literal.Value)
            : $"({NameOf(literal.Type)})({Syntax.Literal(literal.Value)})";
        return new(text, literal.Type, Shape.Invariant, text[0] is '-' or '(' ? Binding.Prefix : Binding.Primary);
    }

    /// <summary>An operator, outside any <c>checked</c>. Most are spelled the same on vectors.</summary>
    public static Template Operator(Opcode code) => code switch
    {
        Opcode.Add or Opcode.Subtract => new($"{{0:1}} {Symbol(code)} {{1:2}}", Binding.Sum),
        >= Opcode.Multiply and <= Opcode.Remainder => new($"{{0:2}} {Symbol(code)} {{1:3}}", Binding.Product),
        >= Opcode.ShiftLeft and <= Opcode.ShiftRightUnsigned => new($"{{0:3}} {Symbol(code)} {{1:3}}", Binding.Loose),
        Opcode.Negate or Opcode.Complement or Opcode.Not => new(Symbol(code) + "{0:4}", Binding.Prefix),
        Opcode.Choice => new("{0:1} ? {1:1} : {2:1}", Binding.Loose),
        Opcode.IsNull => new("{0:4} is null", Binding.Loose),
        _ => new($"{{0:1}} {Symbol(code)} {{1:1}}", Binding.Loose),
    };

    public static string Symbol(Opcode code) => code switch
    {
        Opcode.Add => "+",
        Opcode.Subtract or Opcode.Negate => "-",
        Opcode.Multiply => "*",
        Opcode.Divide => "/",
        Opcode.Remainder => "%",
        Opcode.And => "&",
        Opcode.Or => "|",
        Opcode.Xor => "^",
        Opcode.Complement => "~",
        Opcode.ShiftLeft => "<<",
        Opcode.ShiftRight => ">>",
        Opcode.ShiftRightUnsigned => ">>>",
        Opcode.Equal => "==",
        Opcode.NotEqual => "!=",
        Opcode.Below => "<",
        Opcode.AtMost => "<=",
        Opcode.Above => ">",
        Opcode.AtLeast => ">=",
        Opcode.Not => "!",
        Opcode.AndAlso => "&&",
        Opcode.OrElse => "||",
        _ => throw new ArgumentOutOfRangeException(nameof(code), code, "It is not an operator."),
    };

    public static string Holes(int first, int count) =>
        string.Join(", ", Enumerable.Range(first, count).Select(hole => $"{{{Syntax.Number(hole)}}}"));

    /// <summary>The runtime's test for an overflow. On an int it takes the exact result, as a long.</summary>
    public static string OverflowTest(Apply test, string owner, Func<Template, string> widen) =>
        (((OverflowOp)test.Op).Tested, test.Operands[0].Type.Kind) switch
        {
            (Opcode.Convert, _) => $"{owner}.OfInt({{0}})",
            (var code, Kind.Int) => $"{owner}.OfInt({widen(Operator(code))})",
            (Opcode.Negate, _) => $"{owner}.OfDifference(default, {{0}})",
            (Opcode.Add, _) => $"{owner}.OfSum({{0}}, {{1}})",
            (Opcode.Subtract, _) => $"{owner}.OfDifference({{0}}, {{1}})",
            _ => $"{owner}.OfProduct({{0}}, {{1}})",
        };

    public Template Of(Apply apply)
    {
        IrType? first = apply.Operands.FirstOrDefault()?.Type;
        Template form = apply.Op switch
        {
            MemberOp member => Of(member, apply),
            ListOp { Constants: not null } table => Table(table, apply.Type),
            ListOp { Code: Opcode.Length, List: var list } => list.IsCollection ? "{0:4}.Count" : "{0:4}.Length",
            ListOp { List: var list } => Yielding(list.Element, $"{{0:4}}[{Holes(1, list.Rank)}]"),
            OverflowOp { Tested: var code } => OverflowTest(apply, Library.Name("Overflows"), _ => code == Opcode.Negate
                ? "-(long){0:4}"
                : $"(long){{0:4}} {Symbol(code)} {(code == Opcode.Multiply ? "{1:3}" : "{1:2}")}"),
            { Code: Opcode.Convert or Opcode.Cast or Opcode.View } =>
                new($"({NameOf(apply.Type)}){{0:4}}", Binding.Prefix),
            { Code: Opcode.Unwrap } => Yielding(first!.Unwrapped!, "{0:4}.GetValueOrDefault()"),
            { Code: Opcode.Extent } => "{0:4}.GetLength({1})",
            { Code: Opcode.IsNaN } when first!.Kind == Kind.Double => "double.IsNaN({0})",
            { Code: Opcode.IsNaN } => new($"{{0:4}} is {Syntax.TypeName(first!.Unwrapped!)}.NaN", Binding.Loose),
            { Code: Opcode.Any } => $"{Lanes}.Any({{0}})",
            _ => Operator(apply.Op.Code),
        };
        return apply.Op.Context == OverflowContext.Explicit
            ? $"{(apply.Op.IsChecked ? "checked" : "unchecked")}({form.Text})"
            : form;
    }

    /// <summary>Text that gives a value of a type, cast to <see cref="int"/> if that is how we hold it.</summary>
    private static Template Yielding(ITypeSymbol type, string text) =>
        type.IsIntEnum() ? new("(int)" + text, Binding.Prefix) : new(text);

    private Template Table(ListOp table, IrType type)
    {
        string field = members.Table(table);
        return type.Symbol is IArrayTypeSymbol ? field : new Template($"({NameOf(type)}){field}", Binding.Prefix);
    }

    private Template Of(MemberOp op, Apply apply)
    {
        string owner = op.Receiver switch
        {
            Receiver.Model => op.Code == Opcode.Opaque ? "ModelAt(samples.Lane(lane))" : "Model",
            Receiver.Type when op.IsHidden => "null",
            Receiver.Type when op.Member.ContainingType.IsNamed("System", "Math") => Library.Name("Math"),
            Receiver.Type => Syntax.TypeName(op.Member.ContainingType),
            _ => op.IsHidden ? "{0}" : op.Through is null ? "{0:4}" : $"(({Syntax.TypeName(op.Through)}){{0:4}})",
        };

        // Enums travel as their int.
        ImmutableArray<IParameterSymbol> parameters = (op.Member as IMethodSymbol)?.Parameters ?? [];
        string holes = string.Join(", ", parameters.Select((parameter, i) =>
            Syntax.Number(apply.Operands.Length - parameters.Length + i) is var hole && parameter.Type.IsIntEnum()
                ? $"({Syntax.TypeName(parameter.Type)}){{{hole}:4}}"
                : $"{{{hole}}}"));
        return Yielding(op.Member.ValueType()!, op.Member.AsDeclared() switch
        {
            _ when op.IsHidden => $"{members.Accessor(op.Member)}({owner})",
            IParameterSymbol captured => $"{owner}.{members.Capture(captured)}",
            IPropertySymbol { IsIndexer: true } => $"{owner}[{holes}]",
            IMethodSymbol method => $"{owner}.{Syntax.MethodName(method)}({holes})",
            var member => $"{owner}.{Syntax.Identifier(member.Name)}",
        });
    }
}

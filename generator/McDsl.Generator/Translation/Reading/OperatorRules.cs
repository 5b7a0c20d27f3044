using Microsoft.CodeAnalysis.Operations;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

/// <summary>Whether integer overflow throws: where the user wrote it, and by default in their project.</summary>
internal readonly record struct Overflow(bool IsChecked, bool IsCheckedByDefault)
{
    public Template Apply(Template scalar) => IsChecked == IsCheckedByDefault
        ? scalar
        : $"{(IsChecked ? "checked" : "unchecked")}({scalar.Text})";
}

/// <summary>The rules of C#'s built-in operators and conversions. Each vector form gives the scalar one's exact bits.</summary>
internal static class OperatorRules
{
    public static readonly Rule Not = new("not", new("!{0:4}", Binding.Prefix), new("~{0:4}", Binding.Prefix));
    public static readonly Rule AndAlso = new("both", new("{0:1} && {1:1}", Binding.Loose), new("{0:1} & {1:1}", Binding.Loose));
    public static readonly Rule OrElse = new("either", new("{0:1} || {1:1}", Binding.Loose), new("{0:1} | {1:1}", Binding.Loose));

    /// <summary>Picks lane by lane; the holes are the mask and the two values.</summary>
    public static string Select(ScalarType type) =>
        $"{Vector}.ConditionalSelect({(type.IsInteger ? "{0:4}.As<double, long>()" : "{0}")}, {{1}}, {{2}})";

    public static Rule Choice(ScalarType type)
    {
        var scalar = new Template("{0:1} ? {1:1} : {2:1}", Binding.Loose);
        return new("choice", scalar, type.FitsLanes ? new(Select(type)) : null) { Mixed = type.FitsLanes ? [(0, scalar)] : [] };
    }

    public static Rule? Unary(UnaryOperatorKind kind, ScalarType type, Overflow overflow)
    {
        var minus = new Template("-{0:4}", Binding.Prefix);
        var complement = new Template("~{0:4}", Binding.Prefix);
        return kind switch
        {
            UnaryOperatorKind.Not => Not,
            UnaryOperatorKind.BitwiseNegation => new("complement", complement, type.FitsLanes ? complement : null),
            UnaryOperatorKind.Minus when type.Kind == Kind.Double => new("negative", minus, minus),
            UnaryOperatorKind.Minus => Wrapping("negative", minus, type, overflow),
            _ => null,
        };
    }

    /// <param name="kind">The operator.</param>
    /// <param name="type">The left operand's type.</param>
    /// <param name="overflow">The overflow context.</param>
    /// <param name="right">The right operand.</param>
    public static Rule? Binary(BinaryOperatorKind kind, ScalarType type, Overflow overflow, Expr right) => kind switch
    {
        BinaryOperatorKind.Add => Arithmetic("sum", new("{0:1} + {1:2}", Binding.Sum), type, overflow),
        BinaryOperatorKind.Subtract => Arithmetic("difference", new("{0:1} - {1:2}", Binding.Sum), type, overflow),
        BinaryOperatorKind.Multiply => Arithmetic("product", new("{0:2} * {1:3}", Binding.Product), type, overflow),
        BinaryOperatorKind.Divide => Division("quotient", "/", "Divide", type, right),
        BinaryOperatorKind.Remainder => Division("remainder", "%", "Remainder", type, right),
        BinaryOperatorKind.And => Bitwise("&", type),
        BinaryOperatorKind.Or => Bitwise("|", type),
        BinaryOperatorKind.ExclusiveOr => Bitwise("^", type),
        BinaryOperatorKind.LeftShift => Shift("<<", type, $"{Operators}.Wrap({{0:3}} << ({{1:1}} & 31))"),
        BinaryOperatorKind.RightShift => Shift(">>", type, "({0:3} >> ({1:1} & 31))"),
        BinaryOperatorKind.UnsignedRightShift =>
            Shift(">>>", type, $"{Operators}.Wrap(({{0:1}} & {Vector}.Create(0xFFFFFFFFL)) >>> ({{1:1}} & 31))"),
        BinaryOperatorKind.Equals => Comparison("==", "Equals", type),
        BinaryOperatorKind.NotEquals => Comparison("!=", "Equals", type),
        BinaryOperatorKind.LessThan => Comparison("<", "LessThan", type),
        BinaryOperatorKind.LessThanOrEqual => Comparison("<=", "LessThanOrEqual", type),
        BinaryOperatorKind.GreaterThan => Comparison(">", "GreaterThan", type),
        BinaryOperatorKind.GreaterThanOrEqual => Comparison(">=", "GreaterThanOrEqual", type),
        _ => null,
    };

    public static Rule Conversion(ScalarType from, ScalarType to, Overflow overflow)
    {
        var cast = new Template($"({to.Name}){{0:4}}", Binding.Prefix);
        bool isSafe = (from.Kind, to.Kind) is (not Kind.Other, Kind.Double) or (Kind.Int, Kind.Long);
        string? vector = (from.Kind, to.Kind, overflow.IsChecked) switch
        {
            (Kind.Int, Kind.Double, _) => $"{Operators}.ToDouble({{0}})",
            (Kind.Long, Kind.Double, _) => $"{Vector}.ConvertToDouble({{0}})",
            (Kind.Int, Kind.Long, _) => "{0:4}",
            (Kind.Double, Kind.Int, false) => $"{Operators}.ToInt32({{0}})",
            (Kind.Double, Kind.Int, true) => $"{Operators}.ToInt32Checked({{0}}, {{m}})",
            (Kind.Double, Kind.Long, false) => $"{Vector}.ConvertToInt64({{0}})",
            (Kind.Long, Kind.Int, false) => $"{Operators}.Wrap({{0}})",
            (Kind.Long, Kind.Int, true) => $"{Operators}.Checked({{0}}, {{m}})",
            _ => null,
        };
        bool hasDecimal = from.Name == "decimal" || to.Name == "decimal";
        return new("converted", isSafe ? cast : overflow.Apply(cast), vector is null ? null : new(vector))
        {
            MayThrow = !isSafe && (overflow.IsChecked || hasDecimal),
            Cost = 3,
        };
    }

    private static Rule Arithmetic(string name, Template infix, ScalarType type, Overflow overflow) => type.Kind == Kind.Double
        ? new(name, infix, infix) { Mixed = infix.Binding == Binding.Product ? [(1, infix), (0, infix)] : [] }
        : Wrapping(name, infix, type, overflow);

    private static Rule Wrapping(string name, Template plain, ScalarType type, Overflow overflow)
    {
        Template? vector = (type.Kind, overflow.IsChecked) switch
        {
            (Kind.Int, false) => $"{Operators}.Wrap({plain.Text})",
            (Kind.Int, true) => $"{Operators}.Checked({plain.Text}, {{m}})",
            (Kind.Long, false) => plain,
            _ => default(Template),
        };
        return new(name, overflow.Apply(plain), vector) { MayThrow = overflow.IsChecked || type.Name == "decimal", Cost = 4 };
    }

    private static Rule Division(string name, string symbol, string method, ScalarType type, Expr divisor)
    {
        var infix = new Template($"{{0:2}} {symbol} {{1:3}}", Binding.Product);
        return (type.Kind, symbol) switch
        {
            (Kind.Double, "/") => new(name, infix, infix) { Mixed = [(1, infix)], Cost = 3 },
            (Kind.Double, _) => new(name, infix, $"{Operators}.Remainder({{0}}, {{1}})") { Cost = 15 },
            _ => new(name, infix, type.Kind == Kind.Int ? new($"{Operators}.{method}({{0}}, {{1}}, {{m}})") : null)
            {
                MayThrow = divisor is not Literal { Value: int and > 0 } && type.Name != "float",
                Cost = 15,
            },
        };
    }

    private static Rule Bitwise(string symbol, ScalarType type)
    {
        var infix = new Template($"{{0:1}} {symbol} {{1:1}}", Binding.Loose);
        return new("bits", infix, type.FitsLanes ? infix : null);
    }

    private static Rule Shift(string symbol, ScalarType type, string forInt)
    {
        var infix = new Template($"{{0:3}} {symbol} {{1:3}}", Binding.Loose);
        return new("shifted", infix) { Mixed = type.IsInteger ? [(1, type.Kind == Kind.Int ? forInt : infix)] : [], Cost = 4 };
    }

    private static Rule Comparison(string symbol, string method, ScalarType type)
    {
        bool differs = symbol == "!=";
        string compare = $"{Vector}.{method}<{type.LaneName}>({{0}}, {{1}}){(type.IsInteger ? ".As<long, double>()" : "")}";
        Template? vector = type.Kind == Kind.Bool ? new((differs ? "" : "~") + "({0:1} ^ {1:1})", Binding.Prefix)
            : !type.FitsLanes ? null
            : differs ? new("~" + compare, Binding.Prefix) : new(compare);
        return new("test", new($"{{0:1}} {symbol} {{1:1}}", Binding.Loose), vector);
    }
}

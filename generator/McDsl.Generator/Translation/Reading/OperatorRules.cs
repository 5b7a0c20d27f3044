using Microsoft.CodeAnalysis.Operations;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Translation;

/// <summary>Whether integer overflow throws: where the user wrote it, and by default in their project.</summary>
internal readonly record struct Overflow(bool IsChecked, bool IsCheckedByDefault)
{
    public OverflowContext Context =>
        IsChecked == IsCheckedByDefault ? OverflowContext.Default : OverflowContext.Explicit;

    public Template Apply(Template scalar, bool isNeeded = true) => IsChecked == IsCheckedByDefault || !isNeeded
        ? scalar
        : $"{(IsChecked ? "checked" : "unchecked")}({scalar.Text})";
}

/// <summary>The rules of C#'s own operators and conversions. Each vector form gives the scalar one's bits.</summary>
internal static class OperatorRules
{
    private const string Differ = Lanes + ".Differ({0}, {1})";

    public static readonly Rule Not = new("not", new("!{0:4}", Binding.Prefix), new("~{0:4}", Binding.Prefix));
    public static readonly Rule AndAlso = Logical("&", "And") with { Opcode = Opcode.AndAlso };
    public static readonly Rule OrElse = Logical("|", "Or") with { Opcode = Opcode.OrElse };

    public static readonly Rule IsNull = new("isNull", new("{0:4} is null", Binding.Loose)) { Phrase = "{0}IsNull" };

    public static readonly Rule IsNaN = new("isNaN", "double.IsNaN({0})", $"{Vector}.IsNaN({{0}})")
    {
        Opcode = Opcode.TestForNaN,
        Phrase = "{0}IsNaN",
    };

    /// <summary>Picks lane by lane; the holes are the mask and the two values.</summary>
    public static string Select(ScalarType type) =>
        $"{Vector}.ConditionalSelect({(type.IsInteger ? "{0:4}.As<double, long>()" : "{0}")}, {{1}}, {{2}})";

    public static Rule Choice(ScalarType type)
    {
        var scalar = new Template("{0:1} ? {1:1} : {2:1}", Binding.Loose);
        return new("choice", scalar, type.FitsLanes ? new(Select(type)) : null)
        {
            Opcode = Opcode.Choice,
            Mixed = type.FitsLanes ? [(0, scalar)] : [],
            Phrase = "{1}Or{2}",
        };
    }

    public static Rule? Unary(UnaryOperatorKind kind, ScalarType type, Overflow overflow)
    {
        var minus = new Template("-{0:4}", Binding.Prefix);
        var complement = new Template("~{0:4}", Binding.Prefix);
        return kind switch
        {
            UnaryOperatorKind.Not => Not,
            UnaryOperatorKind.BitwiseNegation => new("complement", complement, type.FitsLanes ? complement : null),
            UnaryOperatorKind.Minus when type.Kind == Kind.Double =>
                new("minus", minus, minus) { Opcode = Opcode.Negate },
            UnaryOperatorKind.Minus => Wrapping("minus", minus, type, overflow) with { Opcode = Opcode.Negate },
            _ => null,
        };
    }

    /// <param name="kind">The operator.</param>
    /// <param name="type">The left operand's type.</param>
    /// <param name="overflow">The overflow context.</param>
    /// <param name="right">The right operand.</param>
    public static Rule? Binary(BinaryOperatorKind kind, ScalarType type, Overflow overflow, Expr right) =>
        Spell(kind, type, overflow, right) is { } rule ? rule with { Opcode = OpcodeOf(kind) } : null;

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
        return new("converted", overflow.Apply(cast, isNeeded: !isSafe), vector is null ? null : new(vector))
        {
            Opcode = Opcode.Convert,
            MayThrow = !isSafe && (overflow.IsChecked || IsDecimal(from) || IsDecimal(to)),
            Context = isSafe ? OverflowContext.None : overflow.Context,
            Phrase = "{0}",
            Cost = 3,
        };
    }

    private static Opcode OpcodeOf(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Add => Opcode.Add,
        BinaryOperatorKind.Subtract => Opcode.Subtract,
        BinaryOperatorKind.Multiply => Opcode.Multiply,
        BinaryOperatorKind.Divide => Opcode.Divide,
        BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals => Opcode.Equal,
        BinaryOperatorKind.LessThan => Opcode.Below,
        BinaryOperatorKind.LessThanOrEqual => Opcode.AtMost,
        BinaryOperatorKind.GreaterThan => Opcode.Above,
        BinaryOperatorKind.GreaterThanOrEqual => Opcode.AtLeast,
        _ => Opcode.Other,
    };

    private static Rule? Spell(BinaryOperatorKind kind, ScalarType type, Overflow overflow, Expr right) => kind switch
    {
        BinaryOperatorKind.Add => Arithmetic("Plus", new("{0:1} + {1:2}", Binding.Sum), type, overflow),
        BinaryOperatorKind.Subtract => Arithmetic("Minus", new("{0:1} - {1:2}", Binding.Sum), type, overflow),
        BinaryOperatorKind.Multiply => Arithmetic("Times", new("{0:2} * {1:3}", Binding.Product), type, overflow),
        BinaryOperatorKind.Divide => Division("Over", "/", "Divide", type, right),
        BinaryOperatorKind.Remainder => Division("Mod", "%", "Remainder", type, right),
        BinaryOperatorKind.And => Bitwise("&", type),
        BinaryOperatorKind.Or => Bitwise("|", type),
        BinaryOperatorKind.ExclusiveOr when type.Kind == Kind.Bool => Comparison("!=", "Equals", "IsNot", type),
        BinaryOperatorKind.ExclusiveOr => Bitwise("^", type),
        BinaryOperatorKind.LeftShift => Shift("<<", type, $"{Operators}.Wrap({{0:3}} << ({{1:1}} & 31))"),
        BinaryOperatorKind.RightShift => Shift(">>", type, "({0:3} >> ({1:1} & 31))"),
        BinaryOperatorKind.UnsignedRightShift =>
            Shift(">>>", type, $"{Operators}.Wrap(({{0:1}} & {Vector}.Create(0xFFFFFFFFL)) >>> ({{1:1}} & 31))"),
        BinaryOperatorKind.Equals => Comparison("==", "Equals", "Is", type),
        BinaryOperatorKind.NotEquals => Comparison("!=", "Equals", "IsNot", type),
        BinaryOperatorKind.LessThan => Comparison("<", "LessThan", "IsBelow", type),
        BinaryOperatorKind.LessThanOrEqual => Comparison("<=", "LessThanOrEqual", "IsAtMost", type),
        BinaryOperatorKind.GreaterThan => Comparison(">", "GreaterThan", "IsAbove", type),
        BinaryOperatorKind.GreaterThanOrEqual => Comparison(">=", "GreaterThanOrEqual", "IsAtLeast", type),
        _ => null,
    };

    private static string Joined(string word) => "{0}" + word + "{1}";

    private static bool IsDecimal(ScalarType type) => type.Name is "decimal" or "decimal?";

    private static Rule Logical(string symbol, string word) =>
        new("test", new($"{{0:1}} {symbol}{symbol} {{1:1}}", Binding.Loose), Bitwise(symbol, ScalarType.Bool).Vector)
        {
            Phrase = Joined(word),
        };

    private static Rule Arithmetic(string word, Template infix, ScalarType type, Overflow overflow)
    {
        Rule rule = type.Kind == Kind.Double
            ? new("term", infix, infix) { Mixed = infix.Binding == Binding.Product ? [(1, infix), (0, infix)] : [] }
            : Wrapping("term", infix, type, overflow);
        return rule with { Phrase = Joined(word) };
    }

    private static Rule Wrapping(string name, Template plain, ScalarType type, Overflow overflow)
    {
        Template? vector = (type.Kind, overflow.IsChecked) switch
        {
            (Kind.Int, false) => $"{Operators}.Wrap({plain.Text})",
            (Kind.Int, true) => $"{Operators}.Checked({plain.Text}, {{m}})",
            (Kind.Long, false) => plain,
            _ => default(Template),
        };
        return new(name, overflow.Apply(plain), vector)
        {
            MayThrow = overflow.IsChecked || IsDecimal(type),
            Context = overflow.Context,
            Cost = 4,
        };
    }

    private static Rule Division(string word, string symbol, string method, ScalarType type, Expr divisor)
    {
        var infix = new Template($"{{0:2}} {symbol} {{1:3}}", Binding.Product);
        var rule = new Rule("ratio", infix) { Phrase = Joined(word), Cost = 15 };
        return (type.Kind, symbol) switch
        {
            (Kind.Double, "/") => rule with { Vector = infix, Mixed = [(1, infix)], Cost = 3 },
            (Kind.Double, _) => rule with { Vector = $"{Operators}.Remainder({{0}}, {{1}})" },
            _ => rule with
            {
                Vector = type.Kind == Kind.Int ? new($"{Operators}.{method}({{0}}, {{1}}, {{m}})") : null,
                MayThrow = divisor is not Literal { Value: int and > 0 } && type.Name != "float",
            },
        };
    }

    private static Rule Bitwise(string symbol, ScalarType type)
    {
        var infix = new Template($"{{0:1}} {symbol} {{1:1}}", Binding.Loose);
        Template vector = type.Kind == Kind.Bool && symbol == "&" ? new(Lanes + ".Both({0}, {1})") : infix;
        return new("bits", infix, type.FitsLanes ? vector : null);
    }

    private static Rule Shift(string symbol, ScalarType type, string forInt)
    {
        var infix = new Template($"{{0:3}} {symbol} {{1:3}}", Binding.Loose);
        Template vector = type.Kind == Kind.Int ? forInt : infix;
        return new("shifted", infix) { Mixed = type.IsInteger ? [(1, vector)] : [], Cost = 4 };
    }

    private static Rule Comparison(string symbol, string method, string word, ScalarType type)
    {
        bool differs = symbol == "!=";
        string asMask = type.IsInteger ? ".As<long, double>()" : "";
        string compare = $"{Vector}.{method}<{type.LaneName}>({{0}}, {{1}}){asMask}";
        Template? vector = type.Kind == Kind.Bool ? new((differs ? "" : "~") + Differ, Binding.Prefix)
            : !type.FitsLanes ? null
            : differs ? new("~" + compare, Binding.Prefix) : new(compare);
        return new("test", new($"{{0:1}} {symbol} {{1:1}}", Binding.Loose), vector) { Phrase = Joined(word) };
    }
}

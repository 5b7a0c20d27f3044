using McDsl.Generator.Emit;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

/// <summary>The conditions under which a <see cref="Hazard"/> comes true.</summary>
internal static class HazardRules
{
    /// <summary>Whether an operand is NaN.</summary>
    public static Expr IsNaN(Expr operand, SyntaxNode source)
    {
        Rule rule = operand.Type.Kind == Kind.Double
            ? OperatorRules.IsNaN
            : new("isNaN", new($"{{0:4}} is {operand.Type.Name.TrimEnd('?')}.NaN", Binding.Loose));
        return operand is Literal
            ? new Literal(ScalarType.Bool, true, "true")
            : new Apply(rule, ScalarType.Bool, source, operand);
    }

    /// <summary>Whether an operation wraps or saturates on these operands.</summary>
    public static Expr Overflows(Apply operation, Expr[] operands, Hazard hazard)
    {
        if (operands[0].Type.Kind == Kind.Double)
        {
            return Saturates(operation, operands[0], hazard);
        }

        // Lanes hold an int as a long, so there the plain operation is exact.
        (string method, string scalar, string? vector) = (operation.Type.Kind, operation.Rule.Opcode) switch
        {
            (_, Opcode.Convert) => ("OfInt", "{0}", null),
            (Kind.Int, Opcode.Negate) => ("OfInt", "-(long){0:4}", "-{0:4}"),
            (Kind.Int, Opcode.Add) => ("OfInt", "(long){0:4} + {1:2}", "{0:1} + {1:2}"),
            (Kind.Int, Opcode.Subtract) => ("OfInt", "(long){0:4} - {1:2}", "{0:1} - {1:2}"),
            (Kind.Int, _) => ("OfInt", "(long){0:4} * {1:3}", "{0:2} * {1:3}"),
            (_, Opcode.Negate) => ("OfDifference", "default, {0}", null),
            (_, Opcode.Add) => ("OfSum", "{0}, {1}", null),
            (_, Opcode.Subtract) => ("OfDifference", "{0}, {1}", null),
            _ => ("OfProduct", "{0}, {1}", null),
        };
        var rule = new Rule(
            "overflows",
            $"{Library.Name("Overflows")}.{method}({scalar})",
            $"{Library.Overflows}.{method}({vector ?? scalar})")
        {
            Phrase = (operation.Rule.Phrase ?? "minus{0}") + "Overflows",
            Cost = 4,
        };
        return new Apply(rule, ScalarType.Bool, operation.Source, operands);
    }

    private static Apply Saturates(Apply cast, Expr value, Hazard hazard)
    {
        Apply Compare(BinaryOperatorKind kind, double bound)
        {
            var limit = new Literal(ScalarType.Double, bound, Syntax.Literal(bound));
            Rule rule = OperatorRules.Binary(kind, ScalarType.Double, default, limit)!;
            return new(rule, ScalarType.Bool, cast.Source, value, limit);
        }

        // A cast truncates, so an int has room for a fraction below its least value.
        double least = Interval.Of(cast.Type).Low;
        Apply high = Compare(BinaryOperatorKind.GreaterThanOrEqual, -least);
        Apply low = cast.Type.Kind == Kind.Int
            ? Compare(BinaryOperatorKind.LessThanOrEqual, least - 1)
            : Compare(BinaryOperatorKind.LessThan, least);
        return !hazard.HasFlag(Hazard.TooLow) ? high
            : !hazard.HasFlag(Hazard.TooHigh) ? low
            : new Apply(OperatorRules.OrElse, ScalarType.Bool, cast.Source, high, low);
    }
}

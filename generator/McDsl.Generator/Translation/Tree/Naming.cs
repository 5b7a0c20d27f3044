using System.Globalization;
using McDsl.Generator.Emit;

namespace McDsl.Generator.Translation;

/// <summary>Finds words for generated code in the user's own: names for what they left unnamed, and comments.</summary>
internal static class Naming
{
    private const int LongestName = 32;
    private const int LongestQuote = 80;

    /// <summary>Such as sqrtDt, or priceIsBelow85.</summary>
    public static string Of(Expr value)
    {
        for (int depth = 3; depth > 0; depth--)
        {
            if (Describe(value, depth) is { Length: <= LongestName } name && !char.IsDigit(name[0]))
            {
                return Syntax.Camel(name);
            }
        }

        return value.Type.Kind == Kind.Bool ? "test" : Syntax.Camel((value as Apply)?.Rule.Name ?? "value");
    }

    /// <summary>A piece of the user's code, on one line.</summary>
    public static string Quote(SyntaxNode syntax)
    {
        string text = string.Concat(syntax.DescendantTokens().Take(LongestQuote).Select(token =>
            token.Text + (token.HasTrailingTrivia ? " " : "")));
        text = string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c)).Trim();
        return text.Length <= LongestQuote ? text : text.Substring(0, text.LastIndexOf(' ', LongestQuote) + 1) + "...";
    }

    private static string Describe(Expr value, int depth) => Syntax.Pascal(value switch
    {
        VariableRead read => read.Variable.Name,
        InputRead read => read.Input.Name,
        Call call => call.Function.Name,
        Literal { Value: int number and >= 0 } => Syntax.Number(number),
        Literal { Value: double number and >= 0 and < 1e6 } when number % 1 == 0 => Syntax.Number((long)number),
        Apply { Rule.Phrase: "{0}" } same => Describe(same.Operands[0], depth),
        Apply { Operands.Length: > 0 } when depth == 0 => FirstName(value),
        Apply { Rule.Phrase: { } phrase } apply => string.Format(
            CultureInfo.InvariantCulture, phrase, [.. apply.Operands.Select(operand => Describe(operand, depth - 1))]),
        Apply { Operands: [var first, ..] } apply => apply.Rule.Name + Describe(first, depth - 1),
        Apply apply => apply.Rule.Name,
        _ => "constant",
    });

    /// <summary>Stands for a whole subexpression by the first thing in it that has a name.</summary>
    private static string FirstName(Expr value) =>
        value.Operands.FirstOrDefault(operand => operand is not Literal) is not { } named ? "term"
        : named is Apply { Operands.Length: > 0 } ? FirstName(named)
        : Describe(named, 0) + "Term";
}

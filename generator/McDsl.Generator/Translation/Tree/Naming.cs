using System.Globalization;
using McDsl.Generator.Emit;

namespace McDsl.Generator.Translation;

/// <summary>Finds words for generated code in the user's own: names for what they left unnamed, and comments.</summary>
internal static class Naming
{
    private const int DeepestName = 3;
    private const int LongestName = 28;
    private const int LongestQuote = 80;

    /// <summary>Such as sqrtDt, or priceIsBelow85.</summary>
    public static string Of(Expr value)
    {
        string? name = Describe(value, DeepestName);
        if (name is not { Length: > 0 and <= LongestName } || char.IsDigit(name[0]))
        {
            // What is too long to spell out is named after the first thing in it that has a name.
            Rule? rule = (value as Apply)?.Rule;
            name = rule is { IsFunction: true } ? $"{rule.Name}Of{FirstName(value) ?? "Constant"}"
                : (FirstName(value) ?? "Constant") + (value.Type.Kind == Kind.Bool ? "Test" : "Term");
        }

        return Syntax.Camel(name);
    }

    /// <summary>A piece of the user's code, on one line.</summary>
    public static string Quote(SyntaxNode syntax)
    {
        string text = string.Concat(syntax.DescendantTokens().Take(LongestQuote).Select(token =>
            token.Text + (token.HasTrailingTrivia ? " " : "")));
        text = string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c)).Trim();
        return text.Length <= LongestQuote ? text : text.Substring(0, text.LastIndexOf(' ', LongestQuote) + 1) + "...";
    }

    /// <summary>Null if it is too deep, and empty for a constant that makes no word.</summary>
    private static string? Describe(Expr value, int depth) => value switch
    {
        VariableRead read => Syntax.Pascal(read.Variable.Name),
        InputRead read => Syntax.Pascal(read.Input.Name),
        Call call => Syntax.Pascal(call.Function.Name),
        Literal { Value: int number and >= 0 } => Syntax.Number(number),
        Literal { Value: double number and >= 0 and < 1e6 } when number % 1 == 0 => Syntax.Number((long)number),
        Apply { Operands: [] } member => Syntax.Pascal(member.Rule.Name),
        Apply { Rule.Phrase: "{0}" } same => Describe(same.Operands[0], depth),
        Apply apply => depth == 0 ? null : Join(apply, [.. apply.Operands.Select(part => Describe(part, depth - 1))]),
        _ => "",
    };

    private static string? Join(Apply apply, string?[] parts)
    {
        string phrase = apply.Rule.Phrase ?? apply.Rule.Name + "{0}";
        if (Array.Exists(parts, part => part is null))
        {
            return null;
        }

        return Syntax.Pascal((phrase, parts) switch
        {
            ("{0}Times{1}", ["", _] or [_, ""]) or ("{0}Over{1}", [_, ""]) => "scaled" + string.Concat(parts),
            ("{0}Plus{1}", ["", _] or [_, ""]) or ("{0}Minus{1}", [_, ""]) => "shifted" + string.Concat(parts),
            _ => string.Format(
                CultureInfo.InvariantCulture,
                phrase,
                [.. parts.Select(part => part != "" ? part : apply.Type.Kind == Kind.Bool ? "Limit" : "Constant")]),
        });
    }

    private static string? FirstName(Expr value) => value switch
    {
        Literal => null,
        Apply { Operands.Length: > 0 } => value.Operands.Select(FirstName).FirstOrDefault(name => name is not null),
        _ => Describe(value, 0),
    };
}

using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Common;

/// <summary>Spells names, types and constants as C#, whatever the build's culture.</summary>
internal static class Syntax
{
    private const int LongestExcerpt = 80;

    public static string Identifier(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string TypeName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string MethodName(IMethodSymbol method) => Identifier(method.Name)
        + (method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(TypeName))}>" : "");

    /// <summary>Such as "partial class Beam".</summary>
    public static string Declaration(INamedTypeSymbol type)
    {
        string keyword = (type.IsRecord, type.TypeKind) switch
        {
            (true, TypeKind.Struct) => "record struct",
            (true, _) => "record",
            (_, TypeKind.Struct) => "struct",
            (_, TypeKind.Interface) => "interface",
            _ => "class",
        };
        IEnumerable<string> parameters = type.TypeParameters.Select(parameter => Identifier(parameter.Name));
        string generic = type.Arity == 0 ? "" : $"<{string.Join(", ", parameters)}>";
        return $"partial {keyword} {Identifier(type.Name)}{generic}";
    }

    /// <summary>A piece of the user's code, on one line.</summary>
    public static string Excerpt(SyntaxNode syntax)
    {
        string text = string.Concat(syntax.DescendantTokens().Take(LongestExcerpt).Select(token =>
            token.Text + (token.HasTrailingTrivia ? " " : "")));
        text = string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c)).Trim();
        return text.Length <= LongestExcerpt
            ? text
            : text.Substring(0, text.LastIndexOf(' ', LongestExcerpt) + 1) + "...";
    }

    public static string Camel(string name) =>
        name.Length == 0 ? name : char.ToLowerInvariant(name[0]) + name.Substring(1);

    public static string Pascal(string name) =>
        name.TrimStart('_') is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : name;

    public static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A constant with its exact type and value.</summary>
    public static string Literal(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        double number => Real(number),
        float number => $"(float){(number < 0 || 1 / number < 0 ? $"({Real(number)})" : Real(number))}",
        int number => Number(number),
        long number => Number(number) + "L",
        uint number => Number(number) + "U",
        ulong number => number.ToString(CultureInfo.InvariantCulture) + "UL",
        decimal number => number.ToString(CultureInfo.InvariantCulture) + "m",
        string text => Quote(text),
        char letter => SymbolDisplay.FormatLiteral(letter, quote: true),
        _ => $"(global::System.{value.GetType().Name})({Convert.ToString(value, CultureInfo.InvariantCulture)})",
    };

    private static string Real(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN" : $"double.{(value > 0 ? "Positive" : "Negative")}Infinity";
        }

        if (value is Math.PI or Math.E)
        {
            return value == Math.PI ? "double.Pi" : "double.E";
        }

        if (value == 0)
        {
            return 1 / value < 0 ? "-0.0" : "0.0";
        }

        // On .NET Framework, where Visual Studio runs generators, "R" does not always round-trip.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) || read != value)
        {
            text = value.ToString("G17", CultureInfo.InvariantCulture);
        }

        return text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;
    }
}

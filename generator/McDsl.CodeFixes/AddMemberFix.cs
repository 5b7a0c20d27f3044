using System.Composition;

namespace McDsl.CodeFixes;

/// <summary>Adds the distribution or the margin that an attribute names and the model lacks.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddMemberFix() : EditorFix("MCD008", "CS0103")
{
    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics)
    {
        if (node.FirstAncestorOrSelf<AttributeArgumentSyntax>() is not { } argument
            || argument.Parent?.Parent is not AttributeSyntax attribute
            || node.FirstAncestorOrSelf<TypeDeclarationSyntax>() is not { } model
            || NameIn(argument.Expression) is not { } name || !SyntaxFacts.IsValidIdentifier(name)
            || !semantics.LookupSymbols(argument.SpanStart, name: name).IsEmpty
            || semantics.GetTypeInfo(attribute).Type is not { ContainingAssembly.Name: "McDsl" } kind)
        {
            return null;
        }

        string? label = (argument.NameEquals?.Name ?? argument.NameColon?.Name)?.Identifier.ValueText;
        TypeSyntax? type = (kind.Name, label, attribute.ArgumentList!.Arguments.IndexOf(argument)) switch
        {
            ("DistributionAttribute", null, 0) or ("BiasAttribute", null, 1) or ("BiasAttribute", "proposal", _) =>
                Declarations.Name("McDsl.Distribution"),
            ("AutoBiasAttribute", "Margin", _) => SyntaxFactory.ParseTypeName("double "),
            _ => null,
        };
        return type is null ? null : new(
            $"Add the {(label == "Margin" ? "margin" : "distribution")} '{name}'",
            (model, name),
            editor => editor.AddMember(model, editor.Generator.Placeholder(name, type)));
    }

    private static string? NameIn(ExpressionSyntax argument) => argument switch
    {
        LiteralExpressionSyntax { Token.Value: string text } => text,
        InvocationExpressionSyntax { ArgumentList.Arguments: [{ Expression: IdentifierNameSyntax member }] } =>
            member.Identifier.ValueText,
        _ => null,
    };
}

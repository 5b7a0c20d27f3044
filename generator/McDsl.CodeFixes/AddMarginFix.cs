using System.Composition;
using System.Globalization;

namespace McDsl.CodeFixes;

/// <summary>Gives <c>[AutoBias]</c> a <c>Margin</c>, and adds that member for the user to fill in.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddMarginFix() : EditorFix("MCD022")
{
    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics)
    {
        // One margin cannot serve every output, so there is no fix for the attribute on a class.
        if (node.FirstAncestorOrSelf<AttributeSyntax>() is not { } attribute
            || attribute.Parent?.Parent is not MemberDeclarationSyntax member
            || semantics.GetDeclaredSymbol(member) is not ({ Name: var output } and (IMethodSymbol or IPropertySymbol)))
        {
            return null;
        }

        string name = Enumerable.Range(1, int.MaxValue)
            .Select(number => $"{output}Margin{(number == 1 ? "" : number.ToString(CultureInfo.InvariantCulture))}")
            .First(candidate => semantics.LookupSymbols(attribute.SpanStart, name: candidate).IsEmpty);
        return new($"Add the margin '{name}'", attribute, editor =>
        {
            SyntaxNode margin = editor.Generator.Placeholder(name, SyntaxFactory.ParseTypeName("double "));
            editor.InsertAfter(member, margin.WithLeadingTrivia(
                SyntaxFactory.ElasticCarriageReturnLineFeed,
                SyntaxFactory.Comment($"// How far a sample is from {output}: negative exactly where that is true."),
                SyntaxFactory.ElasticCarriageReturnLineFeed));
            editor.ReplaceNode(attribute, attribute.AddArgumentListArguments(
                SyntaxFactory.AttributeArgument(SyntaxFactory.NameEquals("Margin"), null, Declarations.Nameof(name))));
        });
    }
}

using System.Composition;

namespace McDsl.CodeFixes;

/// <summary>Marks a class that has estimators <c>[MonteCarlo]</c>, and makes it partial.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddMonteCarloFix() : EditorFix("MCD002")
{
    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics) =>
        node.FirstAncestorOrSelf<TypeDeclarationSyntax>() is { } type
        && semantics.GetDeclaredSymbol(type) is { TypeKind: TypeKind.Class, IsStatic: false }
            ? new($"Mark '{type.Identifier.Text}' [MonteCarlo]", type, editor => editor.ReplaceNode(type, Mark))
            : null;

    private static SyntaxNode Mark(SyntaxNode type, SyntaxGenerator generator) => generator.AddAttributes(
        ((TypeDeclarationSyntax)type).AsPartial(),
        SyntaxFactory.Attribute(Declarations.Name("McDsl.MonteCarloAttribute")));
}

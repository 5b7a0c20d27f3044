using System.Composition;

namespace McDsl.CodeFixes;

/// <summary>Makes a model, or a type that contains one, partial.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPartialFix() : EditorFix("MCD001")
{
    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics) =>
        node is TypeDeclarationSyntax type
        ? new(
            $"Make '{type.Identifier.Text}' partial",
            type,
            editor => editor.ReplaceNode(type, (current, _) => ((TypeDeclarationSyntax)current).AsPartial()))
        : null;
}

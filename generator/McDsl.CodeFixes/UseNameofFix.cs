using System.Composition;

namespace McDsl.CodeFixes;

/// <summary>Turns a string that names a member into <c>nameof</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseNameofFix() : EditorFix("MCD023")
{
    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics) =>
        node is LiteralExpressionSyntax { Token.Value: string name }
            ? new(
                $"Use nameof({name})",
                node,
                editor => editor.ReplaceNode(node, Declarations.Nameof(name).WithTriviaFrom(node)))
            : null;
}

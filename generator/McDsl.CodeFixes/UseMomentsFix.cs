using System.Composition;

namespace McDsl.CodeFixes;

/// <summary>Turns a law's two arguments into its <c>Mean</c> and <c>StandardDeviation</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseMomentsFix() : EditorFix("MCD026")
{
    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics)
    {
        // Someone who names the parameters may have put them in either order.
        if (node is not AttributeSyntax
            {
                ArgumentList.Arguments: [{ NameColon: null } mean, { NameColon: null } deviation, ..],
            })
        {
            return null;
        }

        return new("Take these as the mean and the standard deviation", node, editor =>
        {
            editor.ReplaceNode(mean, Named("Mean", mean));
            editor.ReplaceNode(deviation, Named("StandardDeviation", deviation));
        });
    }

    private static AttributeArgumentSyntax Named(string name, AttributeArgumentSyntax argument) =>
        argument.WithoutLeadingTrivia()
            .WithNameEquals(SyntaxFactory.NameEquals(name))
            .WithLeadingTrivia(argument.GetLeadingTrivia());
}

using System.Composition;

namespace McDsl.CodeFixes;

/// <summary>Makes an input an instance member that can be set, where that loses none of the user's code.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class MakeSettableFix() : EditorFix("MCD004")
{
    private static readonly SyntaxKind[] Hindrances =
        [SyntaxKind.ReadOnlyKeyword, SyntaxKind.StaticKeyword, SyntaxKind.ConstKeyword];

    private static readonly PropertyDeclarationSyntax Automatic =
        (PropertyDeclarationSyntax)SyntaxFactory.ParseMemberDeclaration("double X { get; set; } ")!;

    private protected override Edit? Plan(SyntaxNode node, SemanticModel semantics)
    {
        MemberDeclarationSyntax? member = node.FirstAncestorOrSelf<MemberDeclarationSyntax>();
        return member is FieldDeclarationSyntax or PropertyDeclarationSyntax && Settable(member) is var settable
            && settable != member
            ? new("Make the input settable", member, editor => editor.ReplaceNode(member, settable))
            : null;
    }

    private static MemberDeclarationSyntax Settable(MemberDeclarationSyntax member)
    {
        member = Hindrances.Aggregate(member, Declarations.Without);
        return member switch
        {
            PropertyDeclarationSyntax { AccessorList.Accessors: [{ Body: null, ExpressionBody: null } only] } property
                when only.IsKind(SyntaxKind.GetAccessorDeclaration) =>
                property.AddAccessorListAccessors(SyntaxFactory.AccessorDeclaration(SyntaxKind.SetAccessorDeclaration)
                    .WithSemicolonToken(SyntaxFactory.Token(SyntaxKind.SemicolonToken))),
            PropertyDeclarationSyntax { ExpressionBody.Expression: LiteralExpressionSyntax value } property => property
                .WithExpressionBody(null)
                .WithAccessorList(Automatic.AccessorList)
                .WithInitializer(SyntaxFactory.EqualsValueClause(value)),
            _ => member,
        };
    }
}

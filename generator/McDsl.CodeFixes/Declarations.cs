using Microsoft.CodeAnalysis.Simplification;

namespace McDsl.CodeFixes;

/// <summary>Small changes to declarations that keep their comments and layout.</summary>
internal static class Declarations
{
    /// <summary>A type's name, which the IDE shortens as far as the file's usings allow.</summary>
    public static NameSyntax Name(string fullName) =>
        SyntaxFactory.ParseName("global::" + fullName).WithAdditionalAnnotations(Simplifier.Annotation);

    public static TypeDeclarationSyntax AsPartial(this TypeDeclarationSyntax type)
    {
        // It must come last, so it takes over whatever led up to the keyword.
        SyntaxToken partial =
            SyntaxFactory.Token(type.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, [SyntaxFactory.Space]);
        return type.Modifiers.Any(SyntaxKind.PartialKeyword)
            ? type
            : type.WithKeyword(type.Keyword.WithLeadingTrivia()).WithModifiers(type.Modifiers.Add(partial));
    }

    public static MemberDeclarationSyntax Without(this MemberDeclarationSyntax member, SyntaxKind modifier)
    {
        int index = member.Modifiers.IndexOf(modifier);
        if (index < 0)
        {
            return member;
        }

        SyntaxToken token = member.Modifiers[index], next = token.GetNextToken();
        member = member.ReplaceToken(next, next.WithLeadingTrivia(token.LeadingTrivia.AddRange(next.LeadingTrivia)));
        return member.WithModifiers(member.Modifiers.RemoveAt(index));
    }

    public static ExpressionSyntax Nameof(string name) => SyntaxFactory.ParseExpression(
        $"nameof({(SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? "" : "@")}{name})");

    /// <summary>
    /// A private property that throws until the user fills it in: a made-up value could go unnoticed.
    /// </summary>
    public static SyntaxNode Placeholder(this SyntaxGenerator generator, string name, TypeSyntax type) =>
        ((PropertyDeclarationSyntax)generator.PropertyDeclaration(name, type, Accessibility.Private))
            .WithAccessorList(null)
            .WithExpressionBody(SyntaxFactory.ArrowExpressionClause(SyntaxFactory.ThrowExpression(
                (ExpressionSyntax)generator.ObjectCreationExpression(Name("System.NotImplementedException")))))
            .WithSemicolonToken(SyntaxFactory.Token(SyntaxKind.SemicolonToken));
}

using System.Runtime.CompilerServices;
using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Emit;

/// <summary>
/// Copies the code of a method that stays as it is, with each name spelled so that it means the same in the generated
/// file. It throws <see cref="NotSupportedException"/> where it cannot.
/// </summary>
internal sealed partial class SourceCopier(ModelContext model, CodeNode code, ISet<string> imports)
{
    /// <summary>The variables that hold a margin in the copy.</summary>
    public required HashSet<ISymbol> Lifted { get; init; }

    /// <summary>What to write for a statement, unless that is null.</summary>
    public required Func<StatementSyntax, string?> Replacement { get; init; }

    /// <summary>A statement that lets the run stop a loop.</summary>
    public required string Poll { get; init; }

    /// <summary>The classes whose extension members the copy needs in scope.</summary>
    public ISet<string> Imports => imports;

    public string TypeName(ITypeSymbol type) =>
        model.CanAccess(type) && type is not INamedTypeSymbol { IsFileLocal: true }
        ? Syntax.TypeName(type)
        : throw new NotSupportedException();

    public string Copy(SyntaxNode node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        ImportExtensions(node);
        string text = Respell(node) is { } other ? Spaced(node, other) : CopyChildren(node);

        // In the hole of a string, the colon of global:: would begin a format.
        bool isInHole = node is ExpressionSyntax { Parent: InterpolationSyntax or InterpolationAlignmentClauseSyntax };
        return isInHole && text.Contains("::") ? $"({text})" : text;
    }

    public string CopyChildren(SyntaxNode node) => string.Concat(node.ChildNodesAndTokens().Select(child =>
        child.AsNode() is { } inner ? Copy(inner) : Spaced(child, child.AsToken().Text)));

    private static string Spaced(SyntaxNodeOrToken original, string text) =>
        (original.HasLeadingTrivia ? " " : "") + text + (original.HasTrailingTrivia ? " " : "");

    private string? Respell(SyntaxNode node) => node switch
    {
        FieldExpressionSyntax or PointerTypeSyntax or YieldStatementSyntax or GotoStatementSyntax
            or AttributeListSyntax => throw new NotSupportedException(),
        BaseExpressionSyntax inherited when !code.TypeOf(inherited).Is(model.Type.BaseType) =>
            throw new NotSupportedException(),

        // Indenting a string of several lines would change it.
        LiteralExpressionSyntax { Token.Value: string text } =>
            Syntax.Quote(text) + (node.IsKind(SyntaxKind.Utf8StringLiteralExpression) ? "u8" : ""),
        InterpolatedStringExpressionSyntax when node.ToString().Contains('\n') => throw new NotSupportedException(),
        InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.ValueText: "nameof" } }
            when code.Semantics.GetConstantValue(node).Value is string name => Syntax.Quote(name),
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } call
            when code.SymbolOf(call) is IMethodSymbol { ReducedFrom: not null } method =>
                Extension(method, access, call),
        AliasQualifiedNameSyntax { Alias.Identifier.ValueText: not "global" } => throw new NotSupportedException(),
        AliasQualifiedNameSyntax => node.ToString(),
        SimpleNameSyntax name => Qualify(name),
        StatementSyntax { Parent: WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax } body
            when SeesMargins(body) => Stoppable(body),
        StatementSyntax statement => Replacement(statement),
        _ => null,
    };

    private bool SeesMargins(SyntaxNode node) => !node.Ancestors().TakeWhile(outer => outer != code.Syntax)
        .Any(outer => outer.IsFunction() && outer.ChildTokens().Any(token => token.IsKind(SyntaxKind.StaticKeyword)));

    /// <summary>A loop's body, which first asks whether the run wants it to stop.</summary>
    private string Stoppable(StatementSyntax body) => $"{{ {Poll} "
        + (body is BlockSyntax block
            ? string.Concat(block.Statements.Select(Copy))
            : Replacement(body) ?? CopyChildren(body))
        + " }";

    private string? Qualify(SimpleNameSyntax name)
    {
        if (name is IdentifierNameSyntax { IsVar: true } || name.Parent is NameColonSyntax or NameEqualsSyntax)
        {
            return null;
        }

        ISymbol symbol = code.SymbolOf(name) ?? throw new NotSupportedException();
        bool isMember = symbol is IFieldSymbol or IPropertySymbol or IEventSymbol
            or IMethodSymbol { MethodKind: not MethodKind.LocalFunction };
        if (isMember && IsOutOfReach(symbol, name))
        {
            throw new NotSupportedException();
        }

        bool isQualified = name.Parent is MemberBindingExpressionSyntax
            || (name.Parent as MemberAccessExpressionSyntax)?.Name == name
            || (name.Parent as QualifiedNameSyntax)?.Right == name;
        return symbol switch
        {
            ITypeSymbol type when TypeName(type) is var full && !isQualified => full,
            _ when isQualified => null,
            INamespaceSymbol space => space.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
            IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
                when !symbol.ContainingType.Is(model.Type) => throw new NotSupportedException(),
            _ when Lifted.Contains(symbol) =>
                LentName(name) + Syntax.Identifier(symbol.Name)
                + (code.TypeOf(name)?.SpecialType == SpecialType.System_Boolean ? ".Holds" : ".Value"),
            { IsStatic: true } when isMember && !symbol.ContainingType.Is(model.Type) =>
                $"{TypeName(symbol.ContainingType)}.{CopyChildren(name)}",
            _ => null,
        };
    }

    /// <summary>Whether a use of a member would mean something else in the generated file, or nothing.</summary>
    private bool IsOutOfReach(ISymbol member, SimpleNameSyntax use) => !model.CanAccess(member)
        || member is IMethodSymbol { ReducedFrom: not null }
        || (!member.IsStatic && model.Owns(member) && !model.CanReach(member))
        || (member is IPropertySymbol property && new[] { property.GetMethod, property.SetMethod }.Any(
            accessor => accessor is not null && !model.CanAccess(accessor) && IsAccessorUsed(accessor, use)));

    /// <summary>Spells out the name that a part of a tuple or of an anonymous object takes from a variable.</summary>
    private string LentName(SimpleNameSyntax variable) => variable.Parent switch
    {
        AnonymousObjectMemberDeclaratorSyntax { NameEquals: null } => variable.Identifier.Text + " = ",
        ArgumentSyntax { NameColon: null, Parent: TupleExpressionSyntax tuple } part
            when code.Semantics.GetTypeInfo(tuple, model.Cancellation).ConvertedType
                is INamedTypeSymbol { IsTupleType: true, TupleElements: var parts }
            && parts.ElementAtOrDefault(tuple.Arguments.IndexOf(part))?.Name == variable.Identifier.ValueText =>
            variable.Identifier.Text + ": ",
        _ => "",
    };

    private static bool IsAccessorUsed(IMethodSymbol accessor, SimpleNameSyntax name) =>
        accessor.MethodKind == MethodKind.PropertyGet
        || Operations.IsWritten(name.Parent is MemberAccessExpressionSyntax whole && whole.Name == name ? whole : name);
}

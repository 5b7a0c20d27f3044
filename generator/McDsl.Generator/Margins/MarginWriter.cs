using System.Runtime.CompilerServices;
using McDsl.Generator.Declarations;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Margins;

/// <summary>
/// Writes the margin form of one method. This part copies the code that stays as it is, with each name spelled so that
/// it means the same in the generated file, and throws <see cref="NotSupportedException"/> where it cannot.
/// </summary>
internal sealed partial class MarginWriter
{
    public static readonly string MarginType = Library.Name("Margin");

    private readonly MarginProgram _program;
    private readonly ModelContext _model;
    private readonly SemanticModel _semantics;
    private readonly SyntaxNode _body;
    private readonly NameScope _names;
    private readonly HashSet<ISymbol> _lifted = new(SymbolEqualityComparer.Default);
    private readonly string _margins;

    public MarginWriter(MarginProgram program, SemanticModel semantics, SyntaxNode body)
    {
        (_program, _model, _semantics, _body) = (program, program.Model, semantics, body);
        HashSet<string> taken = [.. body.Parent!.DescendantTokens().Select(token => token.ValueText)];
        _names = new(taken.Contains);
        _margins = _names.Take("margins");
    }

    /// <summary>For a local function, which sees its method's variables.</summary>
    private MarginWriter(MarginWriter outer, SyntaxNode body)
    {
        (_program, _model, _semantics, _body) = (outer._program, outer._model, outer._semantics, body);
        (_names, _margins, _localForms) = (outer._names, outer._margins, outer._localForms);
        _lifted.UnionWith(outer._lifted);
    }

    /// <summary>The parameter list and the body, or null if the result has no arms.</summary>
    public string? Write(IMethodSymbol method, int lifted)
    {
        bool isInGenericBase = method.ContainingType.IsGenericType && !method.ContainingType.Is(_model.Type);
        if (method.IsGenericMethod || method.RefKind != RefKind.None || isInGenericBase || _body.ContainsDiagnostics
            || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None))
        {
            return null;
        }

        List<string> parameters = [$"{Library.Name("Margins")} {_margins}"];
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            bool isMargin = ((lifted >> parameter.Ordinal) & 1) != 0;
            if (isMargin && (!_lifted.Add(parameter) || Writes(parameter).Any(write => write is null)))
            {
                return null;
            }

            parameters.Add($"{(isMargin ? MarginType : TypeName(parameter.Type))} {Syntax.Identifier(parameter.Name)}");
        }

        return WriteBody(method) is { } body ? $"({string.Join(", ", parameters)}) {body}" : null;
    }

    private ISymbol? SymbolOf(SyntaxNode node) => _semantics.GetSymbolInfo(node, _model.Cancellation).Symbol;

    private ITypeSymbol? TypeOf(SyntaxNode node) => _semantics.GetTypeInfo(node, _model.Cancellation).Type;

    private string TypeName(ITypeSymbol type) =>
        _model.CanAccess(type) && type is not INamedTypeSymbol { IsFileLocal: true }
        ? Syntax.TypeName(type)
        : throw new NotSupportedException();

    private string Copy(SyntaxNode node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        ImportExtensions(node);
        string text = Respell(node) is { } other ? Spaced(node, other) : CopyChildren(node);

        // In the hole of a string, the colon of global:: would begin a format.
        bool isInHole = node is ExpressionSyntax { Parent: InterpolationSyntax or InterpolationAlignmentClauseSyntax };
        return isInHole && text.Contains("::") ? $"({text})" : text;
    }

    private string CopyChildren(SyntaxNode node) => string.Concat(node.ChildNodesAndTokens().Select(child =>
        child.AsNode() is { } inner ? Copy(inner) : Spaced(child, child.AsToken().Text)));

    private static string Spaced(SyntaxNodeOrToken original, string text) =>
        (original.HasLeadingTrivia ? " " : "") + text + (original.HasTrailingTrivia ? " " : "");

    private string? Respell(SyntaxNode node) => node switch
    {
        FieldExpressionSyntax or PointerTypeSyntax or YieldStatementSyntax or GotoStatementSyntax
            or AttributeListSyntax => throw new NotSupportedException(),
        BaseExpressionSyntax when !TypeOf(node).Is(_model.Type.BaseType) => throw new NotSupportedException(),

        // Indenting a string of several lines would change it.
        LiteralExpressionSyntax { Token.Value: string text } =>
            Syntax.Quote(text) + (node.IsKind(SyntaxKind.Utf8StringLiteralExpression) ? "u8" : ""),
        InterpolatedStringExpressionSyntax when node.ToString().Contains('\n') => throw new NotSupportedException(),
        InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.ValueText: "nameof" } }
            when _semantics.GetConstantValue(node).Value is string name => Syntax.Quote(name),
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } call
            when SymbolOf(call) is IMethodSymbol { ReducedFrom: not null } method => Extension(method, access, call),
        AliasQualifiedNameSyntax { Alias.Identifier.ValueText: not "global" } => throw new NotSupportedException(),
        AliasQualifiedNameSyntax => node.ToString(),
        SimpleNameSyntax name => Qualify(name),
        StatementSyntax { Parent: WhileStatementSyntax or DoStatementSyntax or ForStatementSyntax } body
            when SeesMargins(body) => Stoppable(body),
        StatementSyntax statement => LiftStatement(statement),
        _ => null,
    };

    private bool SeesMargins(SyntaxNode node) => !node.Ancestors().TakeWhile(outer => outer != _body)
        .Any(outer => IsFunction(outer) && outer.ChildTokens().Any(token => token.IsKind(SyntaxKind.StaticKeyword)));

    /// <summary>A loop's body, which first asks whether the run wants it to stop.</summary>
    private string Stoppable(StatementSyntax body) => $"{{ {Op("StopIfAsked")}; "
        + (body is BlockSyntax block
            ? string.Concat(block.Statements.Select(Copy))
            : LiftStatement(body) ?? CopyChildren(body))
        + " }";

    private string? Qualify(SimpleNameSyntax name)
    {
        if (name is IdentifierNameSyntax { IsVar: true } || name.Parent is NameColonSyntax or NameEqualsSyntax)
        {
            return null;
        }

        ISymbol symbol = SymbolOf(name) ?? throw new NotSupportedException();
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
                when !symbol.ContainingType.Is(_model.Type) => throw new NotSupportedException(),
            _ when _lifted.Contains(symbol) =>
                $"{LentName(name)}{Syntax.Identifier(symbol.Name)}.{(IsBool(TypeOf(name)) ? "Holds" : "Value")}",
            { IsStatic: true } when isMember && !symbol.ContainingType.Is(_model.Type) =>
                $"{TypeName(symbol.ContainingType)}.{CopyChildren(name)}",
            _ => null,
        };
    }

    /// <summary>Whether a use of a member would mean something else in the generated file, or nothing.</summary>
    private bool IsOutOfReach(ISymbol member, SimpleNameSyntax use) => !_model.CanAccess(member)
        || member is IMethodSymbol { ReducedFrom: not null }
        || (!member.IsStatic && _model.Owns(member) && !_model.CanReach(member))
        || (member is IPropertySymbol property && new[] { property.GetMethod, property.SetMethod }.Any(
            accessor => accessor is not null && !_model.CanAccess(accessor) && IsAccessorUsed(accessor, use)));

    /// <summary>Spells out the name that a part of a tuple or of an anonymous object takes from a variable.</summary>
    private string LentName(SimpleNameSyntax variable) => variable.Parent switch
    {
        AnonymousObjectMemberDeclaratorSyntax { NameEquals: null } => variable.Identifier.Text + " = ",
        ArgumentSyntax { NameColon: null, Parent: TupleExpressionSyntax tuple } part
            when _semantics.GetTypeInfo(tuple, _model.Cancellation).ConvertedType
                is INamedTypeSymbol { IsTupleType: true, TupleElements: var parts }
            && parts.ElementAtOrDefault(tuple.Arguments.IndexOf(part))?.Name == variable.Identifier.ValueText =>
            variable.Identifier.Text + ": ",
        _ => "",
    };

    private static bool IsAccessorUsed(IMethodSymbol accessor, SimpleNameSyntax name) =>
        accessor.MethodKind == MethodKind.PropertyGet
        || IsWritten(name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name);

    private static bool IsWritten(ExpressionSyntax target) => target.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == target,
        ArgumentSyntax argument => !argument.RefKindKeyword.IsKind(SyntaxKind.None)
            || (argument.Parent is TupleExpressionSyntax tuple && IsWritten(tuple)),
        ParenthesizedExpressionSyntax outer => IsWritten(outer),
        var other => other?.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression
            or SyntaxKind.PostIncrementExpression or SyntaxKind.PostDecrementExpression or SyntaxKind.RefExpression,
    };

    private static bool IsBool(ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    private static bool IsDouble(ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;
}

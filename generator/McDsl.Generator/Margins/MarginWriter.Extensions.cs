using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Margins;

// Extension members, which the user's usings bring into scope. The generated file has none of those.
internal sealed partial class MarginWriter
{
    private static IEnumerable<ISymbol?> MethodsOf(DeconstructionInfo parts) =>
        parts.Nested.SelectMany(MethodsOf).Append(parts.Method);

    /// <summary>An extension method is called by its full name.</summary>
    private string Extension(IMethodSymbol method, MemberAccessExpressionSyntax access, InvocationExpressionSyntax call)
    {
        if (!_model.CanAccess(method) || method.ReducedFrom!.Parameters[0].RefKind != RefKind.None
            || call.Ancestors().OfType<ConditionalAccessExpressionSyntax>().Any())
        {
            throw new NotSupportedException();
        }

        string generics = access.Name is GenericNameSyntax generic ? Copy(generic.TypeArgumentList) : "";
        string arguments = List(Copy(access.Expression), call.ArgumentList.Arguments);
        return $"{TypeName(method.ContainingType)}.{Syntax.Identifier(method.Name)}{generics}({arguments})";
    }

    /// <summary>The class of any other extension member is imported.</summary>
    private void ImportExtensions(SyntaxNode node)
    {
        foreach (ISymbol? member in MembersUsedBy(node))
        {
            INamedTypeSymbol? owner = member switch
            {
                { ContainingType: { IsExtension: true } block } => block.ContainingType,
                IMethodSymbol { IsExtensionMethod: true } when node is not SimpleNameSyntax => member.ContainingType,
                _ => null,
            };
            _program.Imports.UnionWith(owner is null ? [] : [TypeName(owner)]);
        }
    }

    private IEnumerable<ISymbol?> MembersUsedBy(SyntaxNode node) => node switch
    {
        ForEachVariableStatementSyntax loop => MethodsOf(_semantics.GetDeconstructionInfo(loop))
            .Append(_semantics.GetForEachStatementInfo(loop).GetEnumeratorMethod),
        ForEachStatementSyntax loop => [_semantics.GetForEachStatementInfo(loop).GetEnumeratorMethod],
        AssignmentExpressionSyntax { Left: TupleExpressionSyntax or DeclarationExpressionSyntax } parts =>
            MethodsOf(_semantics.GetDeconstructionInfo(parts)),
        RecursivePatternSyntax =>
            [(_semantics.GetOperation(node, _model.Cancellation) as IRecursivePatternOperation)?.DeconstructSymbol],
        InitializerExpressionSyntax list when list.IsKind(SyntaxKind.CollectionInitializerExpression) =>
            list.Expressions.Select(item => _semantics.GetCollectionInitializerSymbolInfo(item).Symbol),

        // Roslyn does not say which Add a collection expression calls.
        CollectionExpressionSyntax list when _semantics.GetTypeInfo(list).ConvertedType is { } type
            && _semantics.LookupSymbols(list.SpanStart, type, "Add").IsEmpty =>
            _semantics.LookupSymbols(list.SpanStart, type, "Add", includeReducedExtensionMethods: true),
        QueryClauseSyntax clause when _semantics.GetQueryClauseInfo(clause) is var calls =>
            [calls.OperationInfo.Symbol, calls.CastInfo.Symbol],
        SimpleNameSyntax or BinaryExpressionSyntax or PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax
            or AssignmentExpressionSyntax or SelectOrGroupClauseSyntax or OrderingSyntax => [SymbolOf(node)],
        _ => [],
    };
}

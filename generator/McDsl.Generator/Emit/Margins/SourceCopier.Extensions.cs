using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Emit;

// Extension members, which the user's usings bring into scope. The generated file has none of those.
internal sealed partial class SourceCopier
{
    private static IEnumerable<ISymbol?> MethodsOf(DeconstructionInfo parts) =>
        parts.Nested.SelectMany(MethodsOf).Append(parts.Method);

    /// <summary>An extension method is called by its full name.</summary>
    private string Extension(IMethodSymbol method, MemberAccessExpressionSyntax access, InvocationExpressionSyntax call)
    {
        if (!model.CanAccess(method) || method.ReducedFrom!.Parameters[0].RefKind != RefKind.None
            || call.Ancestors().OfType<ConditionalAccessExpressionSyntax>().Any())
        {
            throw new NotSupportedException();
        }

        string generics = access.Name is GenericNameSyntax generic ? Copy(generic.TypeArgumentList) : "";
        string arguments = string.Join(", ", call.ArgumentList.Arguments.Select(Copy).Prepend(Copy(access.Expression)));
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
            imports.UnionWith(owner is null ? [] : [TypeName(owner)]);
        }
    }

    private IEnumerable<ISymbol?> MembersUsedBy(SyntaxNode node) => node switch
    {
        ForEachVariableStatementSyntax loop => MethodsOf(code.Semantics.GetDeconstructionInfo(loop))
            .Append(code.Semantics.GetForEachStatementInfo(loop).GetEnumeratorMethod),
        ForEachStatementSyntax loop => [code.Semantics.GetForEachStatementInfo(loop).GetEnumeratorMethod],
        AssignmentExpressionSyntax { Left: TupleExpressionSyntax or DeclarationExpressionSyntax } parts =>
            MethodsOf(code.Semantics.GetDeconstructionInfo(parts)),
        RecursivePatternSyntax =>
            [(code.Semantics.GetOperation(node, model.Cancellation) as IRecursivePatternOperation)?.DeconstructSymbol],
        InitializerExpressionSyntax list when list.IsKind(SyntaxKind.CollectionInitializerExpression) =>
            list.Expressions.Select(item => code.Semantics.GetCollectionInitializerSymbolInfo(item).Symbol),

        // Roslyn does not say which Add a collection expression calls.
        CollectionExpressionSyntax list when code.Semantics.GetTypeInfo(list).ConvertedType is { } type
            && code.Semantics.LookupSymbols(list.SpanStart, type, "Add").IsEmpty =>
            code.Semantics.LookupSymbols(list.SpanStart, type, "Add", includeReducedExtensionMethods: true),
        QueryClauseSyntax clause when code.Semantics.GetQueryClauseInfo(clause) is var calls =>
            [calls.OperationInfo.Symbol, calls.CastInfo.Symbol],
        SimpleNameSyntax or BinaryExpressionSyntax or PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax
            or AssignmentExpressionSyntax or SelectOrGroupClauseSyntax or OrderingSyntax => [code.SymbolOf(node)],
        _ => [],
    };
}

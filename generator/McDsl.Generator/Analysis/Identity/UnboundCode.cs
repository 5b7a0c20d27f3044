using McDsl.Generator.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Analysis;

/// <summary>
/// A generator cannot see what another writes, so code that uses such a member does not bind, and its operations do not
/// say what it calls.
/// </summary>
internal static class UnboundCode
{
    /// <summary>Every member that a name in the code may mean.</summary>
    public static List<ISymbol> Meanings(ModelContext model, SyntaxNode code)
    {
        if (model.SemanticsOf(code.SyntaxTree) is not { } semantics)
        {
            return [];
        }

        List<ISymbol> meanings = [];
        List<string> ofUnknownObjects = [];
        bool usesOthersMember = false;
        foreach (SyntaxNode node in code.DescendantNodes().Where(
            node => node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax or ElementAccessExpressionSyntax))
        {
            SymbolInfo found = semantics.GetSymbolInfo(node, model.Cancellation);
            meanings.AddRange(found.Symbol is { } symbol ? [symbol] : found.CandidateSymbols);
            if (found is { Symbol: null, CandidateSymbols: [] } && node is SimpleNameSyntax { IsVar: false } name)
            {
                if (IsOfUnknownObject(semantics, name, model.Cancellation))
                {
                    ofUnknownObjects.Add(name.Identifier.ValueText);
                }
                else
                {
                    usesOthersMember |= name.Identifier.Text != "nameof" && !IsEstimator(model, name.Identifier.Text);
                }
            }
        }

        // Such a member may be any of its name, unless the object is just the result of a nested run.
        IEnumerable<ISymbol> namesakes = ofUnknownObjects.Where(_ => usesOthersMember).Distinct()
            .SelectMany(name => model.Compilation.GetSymbolsWithName(name, SymbolFilter.Member, model.Cancellation));
        return [.. meanings.Concat(namesakes).Where(meaning => meaning is not ITypeSymbol)];
    }

    private static bool IsOfUnknownObject(SemanticModel semantics, SimpleNameSyntax name, CancellationToken token) =>
        name.Parent is MemberBindingExpressionSyntax
        || (name.Parent is MemberAccessExpressionSyntax access && access.Name == name
            && semantics.GetTypeInfo(access.Expression, token).Type is null or { TypeKind: TypeKind.Error });

    // [Mean] on Cost gives MeanOfCost.
    private static bool IsEstimator(ModelContext model, string name) =>
        name.StartsWith("DrawSamples", StringComparison.Ordinal)
        || (name.IndexOf("Of", StringComparison.Ordinal) is > 0 and var end
            && model.Compilation.GetTypeByMetadataName($"McDsl.{name.Substring(0, end)}Attribute") is not null);
}

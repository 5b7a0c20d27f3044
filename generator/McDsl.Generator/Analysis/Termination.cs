using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Analysis;

/// <summary>
/// A margin runs code that the model's own tests would have skipped. An exception there is caught, but an endless loop,
/// a full stack or a failed assertion is not, so this finds the code that may depend on those tests to end well.
/// </summary>
internal sealed class Termination(CallGraph graph)
{
    private readonly Dictionary<IMethodSymbol, bool> _mayNotEnd = new(SymbolEqualityComparer.Default);

    public CallGraph Graph => graph;

    /// <param name="body">A method's body.</param>
    /// <param name="code">Some of it.</param>
    /// <param name="from">Where in its file to begin.</param>
    public bool MayNotEnd(CodeNode body, SyntaxNode code, int from = 0)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        return code.DescendantNodesAndSelf().Where(node => node.Span.End > from).Any(node => node switch
        {
            WhileStatementSyntax or DoStatementSyntax or GotoStatementSyntax => true,
            ForStatementSyntax loop => !IsCounted(loop),
            StackAllocArrayCreationExpressionSyntax { Type: ArrayTypeSyntax array } =>
                array.RankSpecifiers[0].Sizes[0] is not (LiteralExpressionSyntax or OmittedArraySizeExpressionSyntax),
            SimpleNameSyntax name => body.SymbolOf(name)?.GetterOrSelf() is IMethodSymbol named
                && graph.Model.Resolve(named) is var method && (EndsProcess(method) || MayNotEnd(method)),
            _ => false,
        });
    }

    private static bool IsCounted(ForStatementSyntax loop) =>
        loop.Condition is BinaryExpressionSyntax { OperatorToken.Text: "<" or "<=" or ">" or ">=" }
        && loop.Incrementors.Any(step => step is PostfixUnaryExpressionSyntax or PrefixUnaryExpressionSyntax);

    private static bool EndsProcess(IMethodSymbol method) => (method.NamespaceName(), method.Name)
        is ("System.Diagnostics", "Assert" or "Fail") or ("System", "Exit" or "FailFast");

    private bool MayNotEnd(IMethodSymbol method)
    {
        if (!_mayNotEnd.TryGetValue(method, out bool known))
        {
            // A recursive call finds this.
            _mayNotEnd[method] = true;
            _mayNotEnd[method] = known = graph[method] is { } body && MayNotEnd(body, body.Syntax);
        }

        return known;
    }
}

using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

/// <summary>A node of the <see cref="CallGraph"/>: a method's body, or an initializer.</summary>
internal sealed class CodeNode(IOperation body)
{
    public IOperation Body => body;

    /// <summary>All that is written in it, with each operation before its operands.</summary>
    public List<IOperation> Operations { get; } = [.. body.DescendantsAndSelf()];

    /// <summary>Those that run when it does. A local function is a node of its own.</summary>
    public List<IOperation> Executed => field ??= Operations.Exists(IsSkipped)
        ? Operations.Except(Operations.Where(IsSkipped).SelectMany(skipped => skipped.DescendantsAndSelf())).ToList()
        : Operations;

    /// <summary>Its edges: the members that it names. Stored code hashes depend on exactly which these are.</summary>
    public List<ISymbol> Uses => field ??=
    [
        .. Operations.Select(operation => operation switch
        {
            IInvocationOperation call => call.TargetMethod,
            IMemberReferenceOperation reference => reference.Member,
            IObjectCreationOperation creation => creation.Constructor,
            IBinaryOperation or IUnaryOperation or IConversionOperation => operation.Overload(),
            _ => null,
        }).OfType<ISymbol>(),
    ];

    /// <summary>A block, or an arrow and its expression.</summary>
    public SyntaxNode Syntax => body.Syntax.Parent as ArrowExpressionClauseSyntax ?? body.Syntax;

    public SemanticModel Semantics => body.SemanticModel!;

    public bool HasSyntaxErrors => body.Syntax.ContainsDiagnostics
        && body.Syntax.GetDiagnostics().Any(found => found.Severity == DiagnosticSeverity.Error);

    // The semantic model climbs to the root for each question, which takes quadratic time in a long formula.
    private ILookup<SyntaxNode, IOperation> Bound => field ??= Operations
        .Where(operation => !operation.IsImplicit && operation.Syntax
            is BinaryExpressionSyntax or InvocationExpressionSyntax or IdentifierNameSyntax or LiteralExpressionSyntax)
        .Where(operation => operation is { Type: not null } and not (IArgumentOperation or IDefaultValueOperation))
        .ToLookup(operation => operation.Syntax);

    public ITypeSymbol? TypeOf(ExpressionSyntax value) =>
        Bound[value].LastOrDefault()?.Type ?? Semantics.GetTypeInfo(value).Type;

    public object? ConstantOf(ExpressionSyntax value) =>
        (Bound[value].LastOrDefault()?.ConstantValue ?? Semantics.GetConstantValue(value)).Value;

    public ISymbol? SymbolOf(SyntaxNode node) => Bound[node].LastOrDefault() switch
    {
        ILocalReferenceOperation use => use.Local,
        IParameterReferenceOperation use => use.Parameter,
        IMemberReferenceOperation { Member: IFieldSymbol or IPropertySymbol } use => use.Member,
        IInvocationOperation { TargetMethod: { IsStatic: true, IsExtensionMethod: false } callee } => callee,
        IBinaryOperation binary => binary.OperatorMethod,
        _ => Semantics.GetSymbolInfo(node).Symbol,
    };

    /// <summary>Whether a local function with this body may use the variables around it.</summary>
    public bool Captures(IMethodSymbol function) => Operations.Exists(use => use switch
    {
        ILocalReferenceOperation { Local: { IsConst: false } local } => !local.ContainingSymbol.Is(function),
        IParameterReferenceOperation { Parameter.ContainingSymbol: var owner } =>
            !owner.Is(function) && owner is not IMethodSymbol { MethodKind: MethodKind.Constructor },
        IInvocationOperation { TargetMethod: { MethodKind: MethodKind.LocalFunction, IsStatic: false } } => true,
        _ => false,
    });

    private static bool IsSkipped(IOperation operation) =>
        operation is ILocalFunctionOperation or INameOfOperation
        || (operation is IInvocationOperation call && call.IsOmitted());
}

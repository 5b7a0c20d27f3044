using McDsl.Generator.Analysis;
using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Lowering;

/// <summary>
/// Reads a method's statements for the margin pass. Stored checkpoints replay margins, whose values depend on how a
/// condition is written, so this reads syntax and simplifies nothing.
/// </summary>
internal sealed class VerbatimMethod : IVerbatimMethod
{
    private readonly CodeNode _code;
    private readonly Termination _termination;
    private readonly VerbatimReader _reader;
    private readonly List<SyntaxNode> _writes;
    private readonly HashSet<SyntaxNode> _assigned = [];
    private readonly List<Stmt> _inLambdas = [];

    private VerbatimMethod(CodeNode code, IMethodSymbol method, Termination termination, VerbatimReader? outer)
    {
        (_code, Method, _termination) = (code, method, termination);
        _writes = [.. code.Syntax.DescendantNodes().Where(node =>
            node is SingleVariableDesignationSyntax || (node as ExpressionSyntax)?.IsWritten() == true)];
        _reader = new(termination.Graph.Model, code, this, outer);
        Label end = new("returning");
        Stmt body = code.Syntax is ArrowExpressionClauseSyntax arrow
            ? new Exit(end, Read(arrow.Expression))
            : Read((BlockSyntax)code.Syntax, end);
        List<Variable> parameters = [.. method.Parameters.Select(_reader.VariableFor)];
        Scope all = new([body, .. _inLambdas], end);
        Function = new(method.AsDeclared().Name, parameters, IrType.Of(method.ReturnType), all, code.Syntax)
        {
            IsExpression = body is Exit,
        };
    }

    public IMethodSymbol Method { get; }

    public Function Function { get; }

    /// <summary>Null if it has no source, or a margin form could not have its signature.</summary>
    public static VerbatimMethod? Of(IMethodSymbol method, Termination termination, VerbatimReader? outer = null) =>
        termination.Graph[method] is { Syntax.ContainsDiagnostics: false } code
        && method is { IsGenericMethod: false, RefKind: RefKind.None }
        && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
        && (!method.ContainingType.IsGenericType || method.ContainingType.Is(termination.Graph.Model.Type))
            ? new(code, method, termination, outer)
            : null;

    public IVerbatimMethod? LocalFunction(IMethodSymbol function) => Of(function, _termination, _reader);

    public bool AreSame(Expr a, Expr b) => SyntaxFactory.AreEquivalent(a.Source, b.Source);

    public bool Assigns(Expr value) => Assigns(value.Source!);

    public bool Assigns(SyntaxNode code) => _writes.Exists(write => code.Span.Contains(write.Span));

    public bool AssignsOnSomePaths(Expr value) => _writes.Exists(write => value.Source!.Span.Contains(write.Span)
        && write.Parent is not (PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax
            or AssignmentExpressionSyntax { OperatorToken.Text: not "=" })
        && write.AncestorsAndSelf().TakeWhile(part => part != value.Source).Any(part => part.Parent switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" or "??" } both => both.Right == part,
            ConditionalExpressionSyntax choice => choice.Condition != part,
            var other => other is PatternSyntax or SwitchExpressionArmSyntax or ConditionalAccessExpressionSyntax,
        }));

    public bool MayNotEnd(Expr value) => _termination.MayNotEnd(_code, value.Source!);

    public bool MayNotEndFrom(Stmt statement) =>
        _termination.MayNotEnd(_code, _code.Syntax, statement.Source!.SpanStart);

    public bool IsNested(Stmt statement) => IsNested(statement.Source!);

    public bool IsNested(SyntaxNode node) => node != _code.Syntax && _code.Syntax.Contains(node)
        && node.Ancestors().TakeWhile(parent => parent != _code.Syntax).Any(Operations.IsFunction);

    public bool AlwaysJumps(Stmt statement) =>
        _code.Semantics.AnalyzeControlFlow(statement.Source!) is { EndPointIsReachable: false };

    public bool IsAssignedBefore(Variable variable, Stmt statement) => _code.Semantics
        .AnalyzeDataFlow(statement.Source!)
        .DefinitelyAssignedOnEntry.Contains(variable.Symbol!, SymbolEqualityComparer.Default);

    public bool IsWrittenOpaquely(Variable variable) => _writes.Except(_assigned).OfType<IdentifierNameSyntax>()
        .Any(name => name.Identifier.ValueText == variable.Name && variable.Symbol.Is(_code.SymbolOf(name)));

    public bool StartsAtZero(Variable variable) => variable.Type.Kind == Kind.Double
        && variable.Symbol!.DeclaringSyntaxReferences[0].GetSyntax()
            is VariableDeclaratorSyntax { Initializer: { } start }
        && _code.Semantics.GetConstantValue(start.Value).Value is 0 or 0.0 or 0f or 0L;

    /// <summary>The nearest statements within some code.</summary>
    private static IEnumerable<StatementSyntax> StatementsIn(SyntaxNode code) =>
        code.DescendantNodes(node => node == code || node is not StatementSyntax).OfType<StatementSyntax>();

    private Expr Read(ExpressionSyntax value)
    {
        _inLambdas.AddRange([.. StatementsIn(value).Select(inner => Read(inner, new("returning")))]);
        return _reader.Read(value);
    }

    private Stmt Read(StatementSyntax statement, Label end)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Stmt> Inner() => [.. StatementsIn(statement).Select(inner => Read(inner, end))];

        switch (statement)
        {
            case BlockSyntax:
                return new Scope(Inner(), new("inBlock")) { Source = statement };
            case IfStatementSyntax { Condition: var test, Statement: var then, Else: var other }:
                return new If(Read(test), [Read(then, end)], other is null ? [] : [Read(other.Statement, end)])
                {
                    Source = statement,
                };
            case BreakStatementSyntax:
                return new Exit(new("looping")) { Source = statement };
            case ReturnStatementSyntax { Expression: { } result } when !IsNested(statement):
                return new Exit(end, Read(result)) { Source = statement };
            case LocalDeclarationStatementSyntax { IsConst: false, Declaration.Variables: var names }
                when !IsNested(statement)
                && _code.Semantics.GetDeclaredSymbol(names[0]) is ILocalSymbol { IsRef: false } first
                && VerbatimReader.MayHoldMargin(first):
                return new VerbatimStmt(statement, [.. names.Select(name => new Declare(
                    _reader.VariableFor(_code.Semantics.GetDeclaredSymbol(name)!),
                    name.Initializer is { } start ? Read(start.Value) : null) { Source = name })]);
            case ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax write }
                when write.Left is IdentifierNameSyntax name
                    && write.OperatorToken.Text is "=" or "+=" or "-=" or "*=" or "/=" or "|=" or "&="
                    && _code.SymbolOf(name) is { } target && VerbatimReader.MayHoldMargin(target):
                _assigned.Add(name);
                return new Assign(_reader.VariableFor(target), Read(write.Right))
                {
                    Source = statement,
                    Combines = VerbatimReader.OpcodeOf(write.OperatorToken.Text.TrimEnd('=')),
                };
            default:
                return new VerbatimStmt(statement, Inner())
                {
                    Declares = statement is LocalFunctionStatementSyntax function
                        ? _code.Semantics.GetDeclaredSymbol(function)
                        : null,
                };
        }
    }
}

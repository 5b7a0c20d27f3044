using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Margins;

internal sealed partial class MarginWriter
{
    // The conditions under which the method has already returned true, and has not yet returned false or 0.
    private string? _found;
    private string? _open;
    private bool _returnsBool;
    private bool _hasArms;

    private string? WriteBody(IMethodSymbol method)
    {
        _returnsBool = IsBool(method.ReturnType);
        if (_body is ArrowExpressionClauseSyntax arrow)
        {
            return Lift(arrow.Expression) is { } value ? $"=> {value};" : null;
        }

        FindLiftedLocals();

        // The first copy finds which running conditions and local forms the second needs.
        Copy(_body);
        string statements = string.Concat(((BlockSyntax)_body).Statements.Select(Copy));
        string start = (_found is null ? "" : $"var {_found} = {MarginType}.False;")
            + (_open is null ? "" : $"var {_open} = {MarginType}.True;");
        return _hasArms ? $"{{ {start}{statements} }}" : null;
    }

    /// <summary>
    /// A variable becomes a margin if one is ever assigned to it, and nothing writes to it in another way.
    /// </summary>
    private void FindLiftedLocals()
    {
        List<(ILocalSymbol Local, VariableDeclaratorSyntax Declarator)> candidates =
        [
            .. from declaration in _body.DescendantNodes(node => node == _body || !IsFunction(node))
                   .OfType<LocalDeclarationStatementSyntax>()
               from declarator in declaration.Declaration.Variables
               let local = (ILocalSymbol)_semantics.GetDeclaredSymbol(declarator, _model.Cancellation)!
               where local is { IsConst: false, IsRef: false } && (IsBool(local.Type) || IsDouble(local.Type))
                   && Writes(local).All(write => write is not null)
               select (local, declarator),
        ];
        for (int before = -1; before != _lifted.Count;)
        {
            before = _lifted.Count;
            foreach ((ILocalSymbol local, VariableDeclaratorSyntax declarator) in candidates)
            {
                if (!_lifted.Contains(local) && IsGivenMargin(local, declarator))
                {
                    _lifted.Add(local);

                    // A local function's form reads the variables as they were when it was written.
                    foreach (IMethodSymbol stale in _localForms
                        .Where(form => form.Value is not null && _body.Contains(DeclarationOf(form.Key)))
                        .Select(form => form.Key).ToList())
                    {
                        _localForms.Remove(stale);
                    }
                }
            }
        }
    }

    private bool IsGivenMargin(ILocalSymbol local, VariableDeclaratorSyntax declarator) =>
        (declarator.Initializer is { } start && Lift(start.Value) is not null)
        || Writes(local).Any(write => Lift(write!.Right) is not null
            || (GuardOf(write.Parent!) is { } guard && LiftGuardedWrite(guard) is not null));

    private static bool IsFunction(SyntaxNode node) =>
        node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax;

    /// <summary>Whether a node is in a lambda or a local function of the body, whose locals are copied plain.</summary>
    private bool IsNested(SyntaxNode node) =>
        _body.Contains(node) && node.Ancestors().TakeWhile(parent => parent != _body).Any(IsFunction);

    private SyntaxNode DeclarationOf(ISymbol local) =>
        local.DeclaringSyntaxReferences[0].GetSyntax(_model.Cancellation);

    /// <summary>Each statement that assigns a variable, and null for a write of any other kind.</summary>
    private IEnumerable<AssignmentExpressionSyntax?> Writes(ISymbol variable) =>
        _body.DescendantNodes().OfType<IdentifierNameSyntax>()
        .Where(name => name.Identifier.ValueText == variable.Name && IsWritten(name)
            && SymbolEqualityComparer.Default.Equals(SymbolOf(name), variable))
        .Select(name => name.Parent is AssignmentExpressionSyntax
        {
            Parent: ExpressionStatementSyntax, OperatorToken.Text: "=" or "+=" or "-=" or "*=" or "/=" or "|=" or "&=",
        } assignment ? assignment : null);

    private string? LiftStatement(StatementSyntax statement)
    {
        bool isNested = statement != _body && IsNested(statement);
        return statement switch
        {
            LocalFunctionStatementSyntax function
                when !isNested && _semantics.GetDeclaredSymbol(function, _model.Cancellation) is { } symbol
                && _localForms.TryGetValue(symbol, out (string Name, string Code)? form) && form is not null =>
                form.Value.Code + CopyChildren(function),
            LocalDeclarationStatementSyntax declaration => LiftDeclaration(declaration.Declaration),
            ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax write } when IsLifted(write.Left) =>
                LiftWrite(write),
            IfStatementSyntax guard when Only(guard.Statement) is ExpressionStatementSyntax
            {
                Expression: AssignmentExpressionSyntax write,
            } && IsLifted(write.Left) => LiftGuardedWrite(guard),
            IfStatementSyntax guard when !isNested => LiftGuardedReturn(guard),
            ReturnStatementSyntax { Expression: { } result } when !isNested => LiftReturn(result),
            _ => null,
        };
    }

    private bool IsLifted(ExpressionSyntax target) => SymbolOf(target) is { } variable && _lifted.Contains(variable);

    private string? LiftDeclaration(VariableDeclarationSyntax declaration)
    {
        var locals = declaration.Variables.Select(
            v => (Syntax: v, Symbol: (ILocalSymbol)_semantics.GetDeclaredSymbol(v, _model.Cancellation)!)).ToList();
        return !locals.Exists(local => _lifted.Contains(local.Symbol)) ? null : string.Concat(locals.Select(local =>
            _lifted.Contains(local.Symbol)
                ? $"{MarginType} {local.Syntax.Identifier.Text}"
                    + (local.Syntax.Initializer is { } start ? $" = {AsMargin(start.Value)};" : ";")
                : $"{TypeName(local.Symbol.Type)} {Copy(local.Syntax)};"));
    }

    private string LiftWrite(AssignmentExpressionSyntax write)
    {
        (string target, string symbol, string value) =
            (write.Left.ToString(), write.OperatorToken.Text, AsMargin(write.Right));
        string? operation = symbol switch { "|=" => "Or", "&=" => "And", _ => Arithmetic(symbol.Substring(0, 1)) };
        return $"{target} = {(operation is null ? value : Op(operation, target, value))};";
    }

    /// <summary>The one statement that a branch does, apart from leaving a loop afterwards.</summary>
    private static StatementSyntax? Only(StatementSyntax? branch) =>
        branch is BlockSyntax { Statements: [_] or [ExpressionStatementSyntax, BreakStatementSyntax] } block
            ? Only(block.Statements[0])
            : branch;

    private static IfStatementSyntax? GuardOf(SyntaxNode statement) =>
        statement.Ancestors().OfType<IfStatementSyntax>().FirstOrDefault() is { } guard
            && Only(guard.Statement) == statement
            ? guard
            : null;

    private string? Condition(IfStatementSyntax guard) => Assigns(guard.Condition) ? null : Lift(guard.Condition);

    /// <summary>Recognises a flag that is set, a running extreme, and a loss that is added.</summary>
    private string? LiftGuardedWrite(IfStatementSyntax guard)
    {
        var write = (AssignmentExpressionSyntax)((ExpressionStatementSyntax)Only(guard.Statement)!).Expression;
        (string target, string symbol) = (write.Left.ToString(), write.OperatorToken.Text);
        bool breaks = guard.Statement.DescendantNodes().OfType<BreakStatementSyntax>().Any();
        if (guard.Else is not null || Assigns(write.Right) || Condition(guard) is not { } condition
            || _semantics.AnalyzeDataFlow(guard)?.DefinitelyAssignedOnEntry.Contains(
                SymbolOf(write.Left)!, SymbolEqualityComparer.Default) != true)
        {
            return null;
        }

        string test = _names.Take("test");
        string? value = (symbol, ConstantOf(write.Right)) switch
        {
            ("=", true) => Op("Or", target, test),
            ("=", false) => Op("And", target, Op("Negate", test)),
            ("+=", _) when StartsAtZero(write.Left) =>
                Op("Add", target, Op("Gate", test, $"{test}.Holds ? {AsMargin(write.Right)} : 0.0")),
            ("=", _) when StartsAtZero(write.Left) => $"{test}.Holds ? {Op("Gate", test, AsMargin(write.Right))}"
                + $" : {Op("Add", target, Op("Gate", test, "0.0"))}",
            _ => null,
        };
        string? extreme = symbol == "=" && !breaks ? Extreme(guard.Condition, write.Right, write.Left) : null;
        return extreme is not null ? $"{target} = {extreme};"
            : value is null ? null
            : $"{{ var {test} = {condition}; {target} = {value}; {(breaks ? $"if ({test}.Holds) break;" : "")} }}";
    }

    private bool StartsAtZero(ExpressionSyntax variable) => IsDouble(TypeOf(variable))
        && DeclarationOf(SymbolOf(variable)!) is VariableDeclaratorSyntax declarator
        && IsZero(declarator.Initializer?.Value);

    private string? LiftGuardedReturn(IfStatementSyntax guard)
    {
        string? condition = Condition(guard);
        StatementSyntax? branch = Only(guard.Statement);
        while (guard.Else is null && branch is IfStatementSyntax { Else: null } inner && condition is not null)
        {
            string? further = MayNotEnd(inner.Condition) ? null : Condition(inner);
            (condition, branch) = (further is null ? null : Op("And", condition, further), Only(inner.Statement));
        }

        if (condition is null)
        {
            return null;
        }

        string rest = guard.Else is null ? "" : Copy(guard.Else.Statement);
        ExpressionSyntax? result = (branch as ReturnStatementSyntax)?.Expression;
        if (_returnsBool && result is not null && ConstantOf(result) is true)
        {
            (_found, _hasArms) = (_found ?? _names.Take("found"), true);
            return $"{{ {_found} = {Op("Or", _found, IfOpen(condition))};"
                + $" if ({_found}.Holds) return {_found}; {rest} }}";
        }

        if (result is not null && (_returnsBool ? ConstantOf(result) is false : IsZero(result)))
        {
            // The rest of an event still says how far off it is, unless it may need this exit in order to end.
            bool goesOn = _returnsBool && !MayNotEnd(_body, from: guard.SpanStart);
            string closing = Narrow(Op("Negate", condition));
            string exit = LiftReturn(_returnsBool ? _open! : "0.0", isOpen: _returnsBool);
            return $"{{ {closing} {(goesOn ? "" : $"if (!{_open}.Holds) {exit}")} {rest} }}";
        }

        StatementSyntax? next = guard.Else?.Statement
            ?? (guard.Parent as BlockSyntax)?.Statements.SkipWhile(s => s != guard).ElementAtOrDefault(1);
        bool otherwiseNothing = Only(next) is ReturnStatementSyntax { Expression: { } other }
            && (_returnsBool ? ConstantOf(other) is false : IsZero(other));
        return otherwiseNothing && branch == Only(guard.Statement)
            && _semantics.AnalyzeControlFlow(guard.Statement) is { EndPointIsReachable: false }
            ? $"{{ {Narrow(condition)} if ({_open}.Holds) {Copy(guard.Statement)} {rest} }}"
            : null;
    }

    private string Narrow(string condition)
    {
        (_open, _hasArms) = (_open ?? _names.Take("open"), true);
        return $"{_open} = {Op("And", _open, condition)};";
    }

    private string IfOpen(string margin) => _open is null ? margin : Op(_returnsBool ? "And" : "Gate", _open, margin);

    private string LiftReturn(ExpressionSyntax result)
    {
        string? lifted = Lift(result);
        _hasArms |= lifted is not null;
        return LiftReturn(lifted ?? Plain(result), isOpen: false, isFalse: ConstantOf(result) is false);
    }

    private string LiftReturn(string margin, bool isOpen, bool isFalse = false)
    {
        // After a test has failed, a plain false is only as far off as that test.
        margin = isFalse && _open is not null ? $"({_open}.Holds ? {margin} : {_open})"
            : isOpen ? margin
            : IfOpen(margin);
        return $"return {(_found is null ? margin : Op("Or", _found, margin))};";
    }
}

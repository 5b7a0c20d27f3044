using System.Runtime.CompilerServices;
using McDsl.Generator.Ir;
using static McDsl.Generator.Ir.Opcode;
using static McDsl.Generator.Passes.MarginValues;

namespace McDsl.Generator.Passes;

/// <summary>What the margin forms of one output share.</summary>
/// <param name="Names">The names of the model's arms.</param>
/// <param name="FormOf">The name of a method's margin form, if any, given a bit for each margin passed to it.</param>
/// <param name="LiftsAssignments">Whether a condition that assigns a variable is lifted too.</param>
internal sealed record MarginContext(ArmNames Names, Func<IMethodSymbol, int, string?> FormOf, bool LiftsAssignments);

/// <summary>
/// Makes a method's margin form, in which conditions and the arms of Min and Max are the runtime's margins. Margins
/// only steer a search, and no estimate rests on them; but stored checkpoints replay them, so their values are fixed.
/// </summary>
internal sealed class Margining
{
    private readonly IVerbatimMethod _code;
    private readonly MarginContext _context;
    private readonly MarginValues _values;
    private readonly Dictionary<Variable, VariableRead> _lifted;
    private readonly Dictionary<IMethodSymbol, MarginForm?> _localForms;

    // The conditions under which the method has already returned true, and has not yet returned false or 0.
    private VariableRead? _found;
    private VariableRead? _open;
    private bool _hasArms;

    private Margining(IVerbatimMethod code, MarginContext context, Margining? outer)
    {
        (_code, _context, _values) = (code, context, new(this, code, context));
        _lifted = new(outer?._lifted ?? []);
        _localForms = outer?._localForms ?? new(SymbolEqualityComparer.Default);
    }

    private Function Source => _code.Function;

    private bool ReturnsBool => Source.ReturnType.Kind == Kind.Bool;

    /// <summary>Null if the result has no arms.</summary>
    public static MarginForm? Run(IVerbatimMethod code, int liftedParameters, MarginContext context)
    {
        var pass = new Margining(code, context, outer: null);
        List<Variable> margins =
            [.. code.Function.Parameters.Where((_, i) => i < 32 && ((liftedParameters >> i) & 1) != 0)];
        margins.ForEach(pass.MakeMargin);
        return margins.Exists(code.IsWrittenOpaquely) ? null : pass.Run();
    }

    public VariableRead? MarginIn(Variable variable) =>
        _lifted.TryGetValue(variable, out VariableRead? read) ? read : null;

    /// <summary>A local function's margin form is declared beside it, where it can see the same variables.</summary>
    public bool HasLocalForm(IMethodSymbol function)
    {
        if (!_localForms.TryGetValue(function, out MarginForm? form))
        {
            // A recursive call finds this, and stays a plain call.
            _localForms[function] = null;
            _localForms[function] = form =
                _code.LocalFunction(function) is { } code ? new Margining(code, _context, this).Run() : null;
        }

        return form is not null;
    }

    /// <summary>The one statement that a branch does, apart from leaving a loop afterwards.</summary>
    private static Stmt? Only(Stmt? branch) =>
        branch is Scope { Body: [_] or [Assign, Exit { Value: null }] } block ? Only(block.Body[0]) : branch;

    private static Scope Replace(Stmt statement, params List<Stmt> others) =>
        new(others, new("replaced")) { Source = statement.Source };

    private void MakeMargin(Variable variable) =>
        _lifted[variable] = new(new(variable.Name, IrType.Margin, variable.Source) { Symbol = variable.Symbol });

    private MarginForm? Run()
    {
        List<Stmt> body;
        if (Source.IsExpression)
        {
            Expr? value = _values.Lift(Source.Body.Body[0].Value!);
            body = [new Exit(Source.Body.End, value), .. Source.Body.Body.Skip(1).Select(Visit)];
            _hasArms = value is not null;
        }
        else
        {
            FindLiftedLocals();

            // The first walk finds which running conditions and local forms the second needs.
            Source.Body.Body.ForEach(statement => Visit(statement));
            body = Source.Body.Body.ConvertAll(Visit);
            body.InsertRange(0, _open is null ? [] : [new Declare(_open.Variable, Constant(true))]);
            body.InsertRange(0, _found is null ? [] : [new Declare(_found.Variable, Constant(false))]);
        }

        Function function = Source with
        {
            Parameters = Source.Parameters.ConvertAll(parameter => MarginIn(parameter)?.Variable ?? parameter),
            ReturnType = IrType.Margin,
            Body = new(body, Source.Body.End),
        };
        return _hasArms ? new(_code.Method, function, [.. _lifted.Keys]) : null;
    }

    /// <summary>A variable becomes a margin if one is ever assigned to it, and no opaque code writes to it.</summary>
    private void FindLiftedLocals()
    {
        List<Stmt> all =
            [.. Source.Body.SelfAndDescendants().Skip(1).OrderBy(statement => statement.Source!.SpanStart)];
        ILookup<Variable, Assign> writes = all.OfType<Assign>().ToLookup(write => write.Variable);
        ILookup<Stmt?, If> guards = all.OfType<If>().ToLookup(guard => Only(guard.Then[0]));
        bool IsGivenMargin(Declare local) => (local.Value is not null && _values.Lift(local.Value) is not null)
            || writes[local.Variable].Any(write =>
                _values.Lift(write.Value!) is not null
                || guards[write].Any(guard => LiftGuardedWrite(guard, write) is not null));

        List<Declare> candidates = [.. all.OfType<Declare>().Where(local => !_code.IsWrittenOpaquely(local.Variable))];
        for (int before = -1; before != _lifted.Count;)
        {
            before = _lifted.Count;
            foreach (Declare local
                in candidates.Where(local => !_lifted.ContainsKey(local.Variable) && IsGivenMargin(local)))
            {
                MakeMargin(local.Variable);

                // A local function's form reads the variables as they were when it was made.
                _localForms.Values
                    .Where(form => form is not null && Source.Source.Contains(form.Function.Source.Parent))
                    .ToList().ForEach(stale => _localForms.Remove(stale!.Method));
            }
        }
    }

    private Stmt Visit(Stmt statement) => Visit(statement, next: null);

    private Stmt Visit(Stmt statement, Stmt? next)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        VerbatimStmt Kept(params IEnumerable<Stmt> children) => new(statement.Source!, [.. children]);

        switch (statement)
        {
            case VerbatimStmt { Declares: { } function } when !_code.IsNested(statement)
                && _localForms.TryGetValue(function, out MarginForm? form) && form is not null:
                return Replace(statement, new DeclareForm(form), Kept(statement.Children.Select(Visit)));
            case VerbatimStmt
                when statement.Children.Any(local => local is Declare one && _lifted.ContainsKey(one.Variable)):
                return Replace(statement, [.. statement.Children.Cast<Declare>().Select(LiftDeclaration)]);
            case Assign write when MarginIn(write.Variable) is { } target:
                Expr value = _values.AsMargin(write.Value!);
                value = write.Combines is { } op ? _values.Op(op, target, value) : value;
                return Replace(statement, new Assign(target.Variable, value));
            case If guard when Only(guard.Then[0]) is Assign write && _lifted.ContainsKey(write.Variable):
                return LiftGuardedWrite(guard, write) ?? (Stmt)Kept(guard.Children.Select(Visit));
            case If guard when !_code.IsNested(guard) && Conditions(guard) is var (condition, branch):
                List<Stmt> rest = guard.Otherwise.ConvertAll(Visit);
                Stmt? otherwise = guard.Otherwise.FirstOrDefault() ?? next;
                return LiftGuardedReturn(guard, condition, branch, otherwise) is { } lifted
                    ? Replace(guard, [.. lifted, .. rest])
                    : Kept([Visit(guard.Then[0]), .. rest]);
            case Exit { Value: { } result }:
                Expr? margin = _values.Lift(result);
                _hasArms |= margin is not null;
                margin ??= _values.Plain(result);

                // After a test has failed, a plain false is only as far off as that test.
                return Replace(statement, Return(result is Literal { Value: false } && _open is not null
                    ? _values.Op(Choice, _values.Holding(_open), margin, _open)
                    : IfOpen(margin)));
            case Scope { Body: var block }:
                return Kept(block.Select((inner, i) => Visit(inner, block.ElementAtOrDefault(i + 1))));
            default:
                return Kept(statement.Children.Where(inner => inner is not Declare).Select(Visit));
        }
    }

    private Declare LiftDeclaration(Declare local) => MarginIn(local.Variable) is { } margin
        ? new(margin.Variable, local.Value is null ? null : _values.AsMargin(local.Value))
        : new(local.Variable, local.Value is null ? null : AsWritten(local.Value));

    private Expr? Condition(If guard) => _values.IsBarred(guard.Value!) ? null : _values.Lift(guard.Value!);

    /// <summary>The margin of a test and of those that are directly inside it, and what they all guard.</summary>
    private (Expr Condition, Stmt? Branch)? Conditions(If guard)
    {
        (Expr? condition, Stmt? branch) = (Condition(guard), Only(guard.Then[0]));
        while (guard.Otherwise is [] && branch is If { Otherwise: [] } inner && condition is not null)
        {
            Expr? further = _values.MustWait(inner.Value!) ? null : Condition(inner);
            (condition, branch) = (further is null ? null : _values.Op(And, condition, further), Only(inner.Then[0]));
        }

        return condition is null ? null : (condition, branch);
    }

    /// <summary>Recognises a flag that is set, a running extreme, and a loss that is added.</summary>
    private Scope? LiftGuardedWrite(If guard, Assign write)
    {
        (Variable variable, Expr given) = (write.Variable, write.Value!);
        if (guard.Otherwise is not [] || _code.Assigns(given) || Condition(guard) is not { } condition
            || !_code.IsAssignedBefore(variable, guard))
        {
            return null;
        }

        (VariableRead target, VariableRead test) = (MarginIn(variable) ?? new(variable), _values.Temporary("test"));
        Expr? value = (write.Combines, (given as Literal)?.Value) switch
        {
            (null, true) => _values.Op(Or, target, test),
            (null, false) => _values.Op(And, target, _values.Op(Negate, test)),
            (Add, _) when _code.StartsAtZero(variable) => _values.Op(Add, target, _values.Gated(test, given)),
            (null, _) when _code.StartsAtZero(variable) => _values.Op(
                Choice,
                _values.Holding(test),
                _values.Op(Gate, test, _values.AsMargin(given)),
                _values.Op(Add, target, _values.Op(Gate, test, Zero))),
            _ => null,
        };
        Stmt? leave = guard.Then[0].SelfAndDescendants().FirstOrDefault(statement => statement is Exit);
        if (write.Combines is null && leave is null
            && guard.Value!.Operands.FirstOrDefault(side => (side as VariableRead)?.Variable == variable) is { } soFar
            && _values.Extreme(guard.Value, given, soFar) is { } extreme)
        {
            return Replace(guard, new Assign(target.Variable, extreme));
        }

        Stmt[] exit = leave is null ? [] : [new If(_values.Holding(test), [Visit(leave)], [])];
        return value is null
            ? null
            : Replace(guard, [new Declare(test.Variable, condition), new Assign(target.Variable, value), .. exit]);
    }

    /// <summary>Recognises a test on which the method returns true, or returns false or 0 either way round.</summary>
    private List<Stmt>? LiftGuardedReturn(If guard, Expr condition, Stmt? branch, Stmt? otherwise)
    {
        bool ReturnsNothing(Stmt? statement) =>
            statement is Exit { Value: var result }
                && (ReturnsBool ? result is Literal { Value: false } : IsZero(result));

        if (ReturnsBool && branch is Exit { Value: Literal { Value: true } })
        {
            (_found, _hasArms) = (_found ?? _values.Temporary("found"), true);
            return
            [
                new Assign(_found.Variable, _values.Op(Or, _found, IfOpen(condition))),
                new If(_values.Holding(_found), [new Exit(Source.Body.End, _found)], []),
            ];
        }

        if (ReturnsNothing(branch))
        {
            // The rest of an event still says how far off it is, unless it may need this exit in order to end.
            Assign closing = Narrow(_values.Op(Negate, condition));
            Expr isClosed = Operators.Test(Not, guard.Source!, _values.Holding(_open!));
            return ReturnsBool && !_code.MayNotEndFrom(guard)
                ? [closing]
                : [closing, new If(isClosed, [Return(ReturnsBool ? _open! : IfOpen(Zero))], [])];
        }

        return ReturnsNothing(Only(otherwise)) && branch == Only(guard.Then[0]) && _code.AlwaysJumps(guard.Then[0])
            ? [Narrow(condition), new If(_values.Holding(_open!), [Visit(guard.Then[0])], [])]
            : null;
    }

    private Assign Narrow(Expr condition)
    {
        (_open, _hasArms) = (_open ?? _values.Temporary("open"), true);
        return new(_open.Variable, _values.Op(And, _open, condition));
    }

    private Expr IfOpen(Expr margin) => _open is null ? margin : _values.Op(ReturnsBool ? And : Gate, _open, margin);

    private Exit Return(Expr margin) => new(Source.Body.End, _found is null ? margin : _values.Op(Or, _found, margin));
}

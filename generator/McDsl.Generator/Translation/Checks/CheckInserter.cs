using System.Runtime.CompilerServices;

namespace McDsl.Generator.Translation;

/// <summary>
/// Rewrites a function with a <see cref="Notice"/> before each statement that has a <see cref="Hazard"/>, and marks its
/// long loops. The checks are statements of their own, so the user's expressions are still hoisted and blended.
/// </summary>
internal sealed class CheckInserter
{
    private readonly Hazards _hazards;
    private readonly Dictionary<Function, Function> _rewritten;
    private List<Stmt> _statements = [];
    private int _notices;
    private int _loops;

    private CheckInserter(Hazards hazards, Dictionary<Function, Function> rewritten) =>
        (_hazards, _rewritten) = (hazards, rewritten);

    public static List<Function> Insert(Hazards hazards, List<Function> outputs) =>
        outputs.ConvertAll(new CheckInserter(hazards, []).Rewrite);

    private static bool Reads(Expr value, HashSet<Variable> variables) =>
        value is VariableRead read ? variables.Contains(read.Variable) : value.Operands.Any(o => Reads(o, variables));

    private static Expr Both(Expr? guard, Expr condition, SyntaxNode source) =>
        guard is null ? condition : new Apply(OperatorRules.AndAlso, ScalarType.Bool, source, guard, condition);

    private Function Rewrite(Function function)
    {
        if (!_rewritten.TryGetValue(function, out Function? result))
        {
            var inner = new CheckInserter(_hazards, _rewritten);
            Scope body = inner.Rewrite(function.Body);
            _rewritten[function] = result =
                new(function.Name, function.Parameters, function.ReturnType, body, function.Source)
                {
                    WritesArrays = function.WritesArrays,
                    HasNotices = inner._notices > 0,
                    HasLoops = inner._loops > 0,
                    CallSites = function.CallSites,
                };
        }

        return result;
    }

    private Scope Rewrite(Scope scope) => new(Rewrite(scope.Body), scope.End) { Remark = scope.Remark };

    private List<Stmt> Rewrite(List<Stmt> block) => Apart(() =>
    {
        foreach (Stmt statement in block)
        {
            int end = _statements.Count;
            Expr? value = statement is { Value: { } given } and not Loop ? Rewrite(given, guard: null) : null;

            // A variable that starts empty stays next to the branch that fills it, and so in the same stage.
            if (statement is If && end > 0 && _statements[end - 1] is Declare { Value: null } empty
                && !Reads(statement.Value!, [empty.Variable]))
            {
                _statements.RemoveAt(end - 1);
                _statements.Add(empty);
            }

            Stmt rewritten = statement switch
            {
                Declare declaration => new Declare(declaration.Variable, value),
                Assign assignment => new Assign(assignment.Variable, value!),
                Discard => new Discard(value!),
                If branch => new If(value!, Rewrite(branch.Then), Rewrite(branch.Otherwise)) { Remark = branch.Remark },
                Scope scope => Rewrite(scope),
                Loop loop => Rewrite(loop),
                Exit exit => new Exit(exit.Target, value),
                _ => statement,
            };
            _statements.Add(rewritten);
        }
    });

    private List<Stmt> Apart(Action add)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Stmt> outer = _statements, inner = _statements = [];
        add();
        _statements = outer;
        return inner;
    }

    private Loop Rewrite(Loop loop)
    {
        List<Stmt> start = Rewrite(loop.Start), head = [];
        if (loop.Start is [Declare])
        {
            // The counter alone can stay in the loop's header.
            _statements.AddRange(start.Take(start.Count - 1));
            start.RemoveRange(0, start.Count - 1);
        }

        int loops = ++_loops;
        Expr? condition = null;

        // The condition is always tested once, so a check of what the loop does not change can go before it.
        HashSet<Variable> changing =
        [
            .. loop.Assignments.Concat(start.OfType<Assign>()).Select(assignment => assignment.Variable),
            .. start.OfType<Declare>().Select(declaration => declaration.Variable),
        ];
        bool startIsPlain = start.TrueForAll(statement => statement is Declare or Assign or Notice);
        foreach (Stmt check in Apart(() => condition = loop.Value is null ? null : Rewrite(loop.Value, guard: null)))
        {
            bool isFixed = startIsPlain && check is Declare or Notice
                && check.Value is { IsPinned: false } value && !Reads(value, changing);
            (isFixed ? _statements : head).Add(check);
            changing.UnionWith(!isFixed && check is Declare declaration ? [declaration.Variable] : []);
        }

        (Scope body, List<Stmt> step) = (Rewrite(loop.Body), Rewrite(loop.Step));
        return new(start, condition, body, step, loop.End, head)
        {
            IsLong = _hazards.LongLoops.Contains(loop) || _loops > loops,
        };
    }

    /// <param name="value">An expression.</param>
    /// <param name="guard">Where C# evaluates it, if vector code does so for other samples too.</param>
    private Expr Rewrite(Expr value, Expr? guard) => value switch
    {
        Apply { Rule.Opcode: Opcode.AndAlso or Opcode.OrElse or Opcode.Choice } choice
            when choice.Operands.Skip(1).Any(HasChecks) => RewriteChoice(choice, guard),
        Apply apply => RewriteOperation(apply, guard),
        Call call => RewriteCall(call, guard),
        _ => value,
    };

    private bool HasChecks(Expr value) => value.Operands.Any(HasChecks) || value switch
    {
        Apply apply => _hazards.At(apply) != Hazard.None,
        Call call => Rewrite(call.Function).HasNotices,
        _ => false,
    };

    private Apply RewriteChoice(Apply choice, Expr? guard)
    {
        Expr condition = Keep(Rewrite(choice.Operands[0], guard), choice.Source);
        Expr negated = new Apply(OperatorRules.Not, ScalarType.Bool, choice.Source, condition);
        Expr[] guards = choice.Rule.Opcode == Opcode.OrElse ? [negated] : [condition, negated];
        IEnumerable<Expr> arms =
            choice.Operands.Skip(1).Select((arm, i) => Rewrite(arm, Both(guard, guards[i], choice.Source)));
        return new(choice.Rule, choice.Type, choice.Source, [condition, .. arms]);
    }

    private Apply RewriteOperation(Apply apply, Expr? guard)
    {
        Hazard hazard = _hazards.At(apply);
        bool mayOverflow = (hazard & (Hazard.TooHigh | Hazard.TooLow)) != 0;
        Expr[] operands = [.. apply.Operands.Select(operand => Rewrite(operand, guard))];
        for (int i = 0; i < operands.Length && hazard != Hazard.None; i++)
        {
            bool mayBeNaN = hazard.HasFlag(i == 0 ? Hazard.FirstIsNaN : Hazard.SecondIsNaN);
            operands[i] = mayBeNaN || mayOverflow ? Keep(operands[i], apply.Source) : operands[i];
            if (mayBeNaN)
            {
                Add("ComparedNaN", HazardRules.IsNaN(operands[i], apply.Source));
            }
        }

        if (mayOverflow)
        {
            Add("IntegerOverflow", HazardRules.Overflows(apply, operands, hazard));
        }

        return new(apply.Rule, apply.Type, apply.Source, operands);

        void Add(string warning, Expr condition)
        {
            _statements.Add(new Notice(warning, Both(guard, condition, apply.Source)));
            _notices++;
        }
    }

    private Expr RewriteCall(Call call, Expr? guard)
    {
        Function function = Rewrite(call.Function);
        _notices += function.HasNotices ? 1 : 0;
        _loops += function.HasLoops ? 1 : 0;
        call = call.With([.. call.Operands.Select(argument => Rewrite(argument, guard))], function);
        if (guard is null || !function.HasNotices || !call.Type.FitsLanes)
        {
            return call;
        }

        // Only a branch can tell the function which samples reach it.
        var result = new Variable(Naming.Of(call) + "Result", call.Type, function.Source);
        _statements.AddRange([new Declare(result, null), new If(guard, [new Assign(result, call)], [])]);
        return new VariableRead(result);
    }

    /// <summary>Evaluates an expression once, for both its check and its use.</summary>
    private Expr Keep(Expr value, SyntaxNode source)
    {
        if (value is Literal or InputRead or VariableRead or Apply { Operands: [], IsPinned: false })
        {
            return value;
        }

        // What no lane can hold is computed again from its parts.
        if (value is Apply { Type.FitsLanes: false } apply)
        {
            return new Apply(apply.Rule, apply.Type, apply.Source, [.. apply.Operands.Select(o => Keep(o, source))]);
        }

        var variable = new Variable(Naming.Of(value), value.Type, source) { IsFinal = true };
        _statements.Add(new Declare(variable, value));
        return new VariableRead(variable);
    }
}

using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>
/// Puts a <see cref="Notice"/> before each statement that has a <see cref="Hazard"/>, and marks the long loops. The
/// checks are statements of their own, so the user's expressions are still hoisted and blended.
/// </summary>
internal sealed class Checking(Hazards hazards) : Rewriter
{
    public static List<Function> Run(List<Function> outputs) =>
        outputs.ConvertAll(new Checking(HazardAnalysis.Of(outputs)).Rewrite);

    protected override void Visit(Stmt statement)
    {
        int end = Statements.Count;
        base.Visit(statement);

        // A variable that starts empty stays next to the branch that fills it, and so in the same stage.
        if (statement is If && end > 0 && Statements[end - 1] is Declare { Value: null } empty
            && !statement.Value!.Reads([empty.Variable]))
        {
            Statements.RemoveAt(end - 1);
            Statements.Insert(Statements.Count - 1, empty);
        }
    }

    protected override Loop Rewrite(Loop loop)
    {
        List<Stmt> start = Rewrite(loop.Start), head = [];
        if (loop.Start is [Declare])
        {
            // The counter alone can stay in the loop's header.
            Statements.AddRange(start.Take(start.Count - 1));
            start.RemoveRange(0, start.Count - 1);
        }

        // The condition is always tested once, so a check of what the loop does not change can go before it.
        HashSet<Variable> changing =
        [
            .. loop.Assignments.Concat(start.OfType<Assign>()).Select(assignment => assignment.Variable),
            .. start.OfType<Declare>().Select(declaration => declaration.Variable),
        ];
        bool startIsPlain = start.TrueForAll(statement => statement is Declare or Assign or Notice);
        Expr? condition = null;
        foreach (Stmt check in Block(() => condition = loop.Value is null ? null : Evaluate(loop.Value)))
        {
            bool isFixed = startIsPlain && check is Declare or Notice
                && check.Value is { IsPinned: false } value && !value.Reads(changing);
            (isFixed ? Statements : head).Add(check);
            changing.UnionWith(!isFixed && check is Declare declaration ? [declaration.Variable] : []);
        }

        bool hasInner =
            loop.Value?.Has(Traits.Loops) == true || loop.Step.Prepend(loop.Body).Any(part => part.Has(Traits.Loops));
        return new(start, head, condition, Rewrite(loop.Body), Rewrite(loop.Step), loop.End)
        {
            IsLong = hasInner || hazards.LongLoops.Contains(loop),
        };
    }

    protected override Expr Evaluate(Expr value) => Check(value, guard: null);

    private static Expr Both(Expr? guard, Expr condition, SyntaxNode source) =>
        guard is null ? condition : Operators.Test(Opcode.AndAlso, source, guard, condition);

    /// <summary>Whether a cast of a double saturates, on the sides where it may.</summary>
    private static Apply Saturates(Apply cast, Expr value, Hazard hazard)
    {
        Apply Compare(Opcode code, double bound) =>
            Operators.Test(code, cast.Source!, value, new Literal(IrType.Double, bound));

        // A cast truncates, so an int has room for a fraction below its least value.
        double least = Interval.Of(cast.Type).Low;
        Apply high = Compare(Opcode.AtLeast, -least);
        Apply low = cast.Type.Kind == Kind.Int ? Compare(Opcode.AtMost, least - 1) : Compare(Opcode.Below, least);
        return !hazard.HasFlag(Hazard.TooLow) ? high
            : !hazard.HasFlag(Hazard.TooHigh) ? low
            : Operators.Test(Opcode.OrElse, cast.Source!, high, low);
    }

    /// <param name="value">An expression.</param>
    /// <param name="guard">Where C# evaluates it, if vector code does so for other samples too.</param>
    private Expr Check(Expr value, Expr? guard) => value switch
    {
        Apply { Op.Code: Opcode.AndAlso or Opcode.OrElse or Opcode.Choice } choice
            when choice.Operands.Skip(1).Any(HasChecks) => CheckChoice(choice, guard),
        Apply apply => CheckOperation(apply, guard),
        Call call => CheckCall(call, guard),
        _ => value,
    };

    private bool HasChecks(Expr value) => value.Operands.Any(HasChecks) || value switch
    {
        Apply apply => hazards.At(apply) != Hazard.None,
        Call call => Rewrite(call.Function).Body.Has(Traits.Notices),
        _ => false,
    };

    private Apply CheckChoice(Apply choice, Expr? guard)
    {
        SyntaxNode source = choice.Source!;
        Expr condition = Shared(Check(choice.Operands[0], guard), source);
        Expr negated = Operators.Test(Opcode.Not, source, condition);
        Expr[] guards = choice.Op.Code == Opcode.OrElse ? [negated] : [condition, negated];
        return choice.With(
            [condition, .. choice.Operands.Skip(1).Select((arm, i) => Check(arm, Both(guard, guards[i], source)))]);
    }

    private Apply CheckOperation(Apply apply, Expr? guard)
    {
        (Hazard hazard, SyntaxNode source) = (hazards.At(apply), apply.Source!);
        bool mayOverflow = (hazard & (Hazard.TooHigh | Hazard.TooLow)) != 0;
        Expr[] operands = [.. apply.Operands.Select(operand => Check(operand, guard))];
        for (int i = 0; i < operands.Length && hazard != Hazard.None; i++)
        {
            bool mayBeNaN = hazard.HasFlag(i == 0 ? Hazard.FirstIsNaN : Hazard.SecondIsNaN);
            operands[i] = mayBeNaN || mayOverflow ? Shared(operands[i], source) : operands[i];
            if (mayBeNaN)
            {
                Expr test =
                    operands[i] is Literal ? new Literal(true) : Operators.Test(Opcode.IsNaN, source, operands[i]);
                Add(new Notice(Warning.ComparedNaN, Both(guard, test, source)));
            }
        }

        if (mayOverflow)
        {
            Expr test = operands[0].Type.Kind == Kind.Double
                ? Saturates(apply, operands[0], hazard)
                : new Apply(new OverflowOp(apply.Op.Code) { Cost = 4 }, IrType.Bool, source, operands);
            Add(new Notice(Warning.IntegerOverflow, Both(guard, test, source)));
        }

        return apply.With(operands);
    }

    private Expr CheckCall(Call call, Expr? guard)
    {
        Function function = Rewrite(call.Function);
        call = new(function, call.Source!, [.. call.Operands.Select(argument => Check(argument, guard))]);
        if (guard is null || !function.Body.Has(Traits.Notices) || !call.Type.FitsLanes)
        {
            return call;
        }

        // Only a branch can tell the function which samples reach it.
        var result = new Variable(Naming.Of(call) + "Result", call.Type, function.Source);
        Statements.AddRange([new Declare(result, null), new If(guard, [new Assign(result, call)], [])]);
        return new VariableRead(result);
    }

    /// <summary>Evaluates an expression once, for both its check and its use.</summary>
    private Expr Shared(Expr value, SyntaxNode source) => value switch
    {
        VariableRead or { IsStable: true } => value,

        // What no lane can hold is computed again from its parts.
        Apply { Type.FitsLanes: false } apply => apply.With([.. apply.Operands.Select(part => Shared(part, source))]),
        _ => Keep(value, source),
    };
}

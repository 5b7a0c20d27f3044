using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads loops, which all become <c>for</c> loops.</summary>
internal sealed class LoopReader(BodyContext context) : ConstructReader(context)
{
    public void ReadLoop(ILoopOperation loop)
    {
        Label end = Context.Labels[loop.ExitLabel] = new("looping");
        Label next = Context.Labels[loop.ContinueLabel] = new("iterating");
        Expr? condition = null;
        List<Stmt> start = [], head = [], step = [];

        // A condition that needs statements becomes a test at the top of the body.
        void Test(IOperation? test)
        {
            (head, condition) = test is null ? ([], new Literal(true)) : Apart(Reader(test));
            if (head.Count > 0 || condition is Literal)
            {
                head.AddRange(Block(() => ExitUnless(condition, test, end)));
                condition = null;
            }
        }

        switch (loop)
        {
            case IForLoopOperation counted:
                start = Block(() => Statements.ReadStatements(counted.Before));
                Test(counted.Condition);
                break;
            case IWhileLoopOperation { ConditionIsTop: true } plain:
                Test(plain.Condition);
                break;
            case IForEachLoopOperation { IsAsynchronous: false } each:
                IOperation collection = each.Collection.WithoutWidening();
                (start, condition, step, Expr element) =
                    CountRange(collection) ?? Lists.CountThrough(Keep(Read(collection)), collection);
                head = Block(() => BindElement(each.LoopControlVariable, element, collection));
                break;
            case not IWhileLoopOperation:
                throw Unsupported(loop);
        }

        List<Stmt> body = Block(() =>
        {
            head.ForEach(Add);
            Statements.ReadStatement(loop.Body);
        });
        step = loop switch
        {
            IForLoopOperation counted => Block(() => Statements.ReadStatements(counted.AtLoopBottom)),
            IWhileLoopOperation { ConditionIsTop: false, Condition: { } test } =>
                Block(() => ExitUnless(Read(test), test, end)),
            _ => step,
        };
        Add(new Loop(start, [], condition, Scope.Trimmed(body, next), step, end));
    }

    /// <summary>The parts of a loop over <c>Enumerable.Range</c>, if that is what the collection is.</summary>
    private (List<Stmt>, Expr, List<Stmt>, Expr)? CountRange(IOperation use)
    {
        if (use is not IInvocationOperation { TargetMethod: { Name: "Range" } method } call
            || !method.ContainingType.IsNamed("System.Linq", "Enumerable"))
        {
            return null;
        }

        Expr[] range = [.. Calls.ReadArguments(null, call.Arguments).Select(argument => Keep(argument))];

        // The model's own method deals with a negative count, and with a range that nears the largest int.
        Assignments.Evaluate(Expressions.Binary(Opcode.Add, range[0], range[1], IrType.Int, isChecked: true, use));
        AddIf(Expressions.Compare(Opcode.Below, range[1], new Literal(0), use), () => Add(new Fail()), () => { });
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr at) = CountTo(range[1], use);
        return (start, condition, step, Expressions.Counted(Opcode.Add, range[0], at, use));
    }

    public (List<Stmt> Start, Expr Condition, List<Stmt> Step, Expr Index) CountTo(Expr count, IOperation use)
    {
        var index = new Variable("i", IrType.Int, use.Syntax);
        Expr at = new VariableRead(index);
        return (
            [new Declare(index, new Literal(0))],
            Expressions.Compare(Opcode.Below, at, count, use),
            [new Assign(index, Expressions.Counted(Opcode.Add, at, new Literal(1), use))],
            at);
    }

    private void BindElement(IOperation control, Expr element, IOperation collection)
    {
        if (control is IVariableDeclaratorOperation { Symbol: var local })
        {
            Variable variable = local.IsRef
                ? throw Unsupported(control)
                : NewVariable(local, local.Type, control.Syntax);
            Add(new Declare(variable, Expressions.Coerce(element, variable.Type, control)));
        }
        else
        {
            ITypeSymbol type = ListType.Of(collection.Type)!.Element;
            Assignments.Deconstruct(control, () => Tuples.PartsOf(Keep(element), type, control));
        }
    }

    private void ExitUnless(Expr condition, IOperation? test, Label end)
    {
        string? remark = test is null ? null : $"{Syntax.Excerpt(test.Syntax)} fails";
        AddIf(Not(condition), () => Add(new Exit(end)), () => { }, remark);
    }
}

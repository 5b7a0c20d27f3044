using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Loops, which all become for loops.
internal sealed partial class BodyReader
{
    private void ReadLoop(ILoopOperation loop)
    {
        Label end = _labels[loop.ExitLabel] = new("looping"), next = _labels[loop.ContinueLabel] = new("iterating");
        Expr? condition = null;
        List<Stmt> start = [], head = [], step = [];

        // A condition that needs statements becomes a test at the top of the body.
        void Test(IOperation? test)
        {
            (head, condition) = test is null ? ([], Constant(true)) : Apart(Reader(test));
            if (head.Count > 0 || condition is Literal)
            {
                head.AddRange(Block(() => ExitUnless(condition, test, end)));
                condition = null;
            }
        }

        switch (loop)
        {
            case IForLoopOperation counted:
                start = Block(() => ReadStatements(counted.Before));
                Test(counted.Condition);
                break;
            case IWhileLoopOperation { ConditionIsTop: true } plain:
                Test(plain.Condition);
                break;
            case IForEachLoopOperation { IsAsynchronous: false } each:
                IOperation collection = each.Collection.WithoutWidening();
                (start, condition, step, Expr element) =
                    CountRange(collection) ?? CountThrough(Keep(Read(collection)), collection);
                head = Block(() => BindElement(each.LoopControlVariable, element, collection));
                break;
            case not IWhileLoopOperation:
                throw Unsupported(loop);
        }

        List<Stmt> body = Block(() =>
        {
            head.ForEach(Add);
            ReadStatement(loop.Body);
        });
        step = loop switch
        {
            IForLoopOperation counted => Block(() => ReadStatements(counted.AtLoopBottom)),
            IWhileLoopOperation { ConditionIsTop: false, Condition: { } test } =>
                Block(() => ExitUnless(Read(test), test, end)),
            _ => step,
        };
        Add(new Loop(start, condition, ScopeOf(body, next), step, end));
    }

    /// <summary>The parts of a loop over <c>Enumerable.Range</c>, if that is what the collection is.</summary>
    private (List<Stmt>, Expr, List<Stmt>, Expr)? CountRange(IOperation use)
    {
        if (use is not IInvocationOperation { TargetMethod: { Name: "Range" } method } call
            || !method.ContainingType.IsNamed("System.Linq", "Enumerable"))
        {
            return null;
        }

        Expr[] range = [.. ReadArguments(null, call.Arguments).Select(argument => Keep(argument))];

        // The model's own method deals with a negative count, and with a range that nears the largest int.
        Evaluate(Binary(BinaryOperatorKind.Add, range[0], range[1], ScalarType.Int, isChecked: true, use));
        AddIf(Compare(BinaryOperatorKind.LessThan, range[1], Constant(0), use), () => Add(new Fail()), () => { });
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr at) = CountTo(range[1], use);
        return (start, condition, step, Counted(BinaryOperatorKind.Add, range[0], at, use));
    }

    private (List<Stmt> Start, Expr Condition, List<Stmt> Step, Expr Index) CountTo(Expr count, IOperation use)
    {
        var index = new Variable("i", ScalarType.Int, use.Syntax);
        Expr at = new VariableRead(index);
        return (
            [new Declare(index, Constant(0))],
            Compare(BinaryOperatorKind.LessThan, at, count, use),
            [new Assign(index, Counted(BinaryOperatorKind.Add, at, Constant(1), use))],
            at);
    }

    private void BindElement(IOperation control, Expr element, IOperation collection)
    {
        if (control is IVariableDeclaratorOperation { Symbol: var local })
        {
            Variable variable = local.IsRef
                ? throw Unsupported(control)
                : NewVariable(local, local.Type, control.Syntax);
            Add(new Declare(variable, Coerce(element, variable.Type, control)));
        }
        else
        {
            ITypeSymbol type = ListRules.For(collection.Type)!.ElementType;
            Deconstruct(control, () => PartsOf(Keep(element), type, control));
        }
    }

    private void ExitUnless(Expr condition, IOperation? test, Label end)
    {
        string? remark = test is null ? null : $"{Naming.Quote(test.Syntax)} fails";
        AddIf(Not(condition), () => Add(new Exit(end)), () => { }, remark);
    }
}

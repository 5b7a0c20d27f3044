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
                IOperation collection = WithoutWidening(each.Collection);
                (start, condition, step, Expr element) = CountThrough(Keep(Read(collection)), collection);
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
            Deconstruct(control, PartsOf(Keep(element), ListRules.For(collection.Type)!.ElementType, control));
        }
    }

    private void ExitUnless(Expr condition, IOperation? test, Label end)
    {
        string? remark = test is null ? null : $"{Naming.Quote(test.Syntax)} fails";
        AddIf(Not(condition), () => Add(new Exit(end)), () => { }, remark);
    }
}

using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

internal sealed partial class BodyReader
{
    private readonly Dictionary<ILabelSymbol, Label> _labels = new(SymbolEqualityComparer.Default);

    /// <summary>Drops the jumps to a label that are the last thing before it anyway.</summary>
    private static List<Stmt> WithoutFinalExit(List<Stmt> block, Label end) => block.LastOrDefault() switch
    {
        Exit { Value: null } exit when exit.Target == end => block.GetRange(0, block.Count - 1),
        If last => [.. block.Take(block.Count - 1), new If(last.Value!, WithoutFinalExit(last.Then, end), WithoutFinalExit(last.Otherwise, end))],
        _ => block,
    };

    private static Scope ScopeOf(List<Stmt> block, Label end) => new(WithoutFinalExit(block, end), end);

    private void ReadStatement(IOperation? operation)
    {
        if (operation is null or IEmptyOperation or ILocalFunctionOperation)
        {
            return;
        }

        using ProgramReader.Nesting nesting = program.Enter(operation);
        switch (operation)
        {
            case IBlockOperation block:
                ReadStatements(block.Operations);
                break;
            case IVariableDeclarationGroupOperation group:
                foreach (IVariableDeclaratorOperation declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
                {
                    ReadDeclaration(declarator);
                }

                break;
            case IExpressionStatementOperation statement:
                ReadForEffect(statement.Operation);
                break;
            case IConditionalOperation branch:
                AddIf(Read(branch.Condition), () => ReadStatement(branch.WhenTrue), () => ReadStatement(branch.WhenFalse));
                break;
            case ILoopOperation loop:
                ReadLoop(loop);
                break;
            case ISwitchOperation choice:
                ReadSwitch(choice);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                Add(new Exit(_labels[jump.Target]));
                break;
            case IReturnOperation { Kind: OperationKind.Return } result:
                ReadReturn(result.ReturnedValue);
                break;
            case IThrowOperation:
                Add(new Fail());
                break;
            default:
                throw Unsupported(operation);
        }
    }

    private void ReadStatements(IEnumerable<IOperation> operations)
    {
        foreach (IOperation operation in operations)
        {
            ReadStatement(operation);
        }
    }

    private void AddIf(Expr condition, Action then, Action otherwise)
    {
        if (condition is Literal { Value: bool isTrue })
        {
            (isTrue ? then : otherwise)();
        }
        else
        {
            Add(new If(condition, Block(then), Block(otherwise)));
        }
    }

    private void ReadDeclaration(IVariableDeclaratorOperation declarator)
    {
        ILocalSymbol local = declarator.Symbol;
        if (local.IsRef)
        {
            throw new ObstacleException(declarator, "ref locals are not translated");
        }

        if (local.IsConst)
        {
            return;
        }

        // A local that one section of a switch declares is in scope in the others.
        Variable variable = declarator.Parent?.Parent?.Parent is ISwitchCaseOperation
            ? WideVariable(local, declarator.Syntax)
            : NewVariable(local, local.Type, declarator.Syntax);
        (List<Stmt> before, Expr? value) = declarator.GetVariableInitializer() is { } initializer ? Apart(() => Read(initializer.Value)) : ([], null!);
        bool isDeclared = _prologue.Any(statement => ((Declare)statement).Variable == variable);
        if (!isDeclared && variable.IsReassigned)
        {
            Add(new Declare(variable, null));
            isDeclared = true;
        }

        before.ForEach(Add);
        if (value is not null || !isDeclared)
        {
            Add(isDeclared ? new Assign(variable, value!) : new Declare(variable, value));
        }
    }

    private void ReadReturn(IOperation? returned)
    {
        Expr? value = returned is null ? null : Read(returned);
        if (_return.Result is { } result)
        {
            Add(new Assign(result, value!));
            value = null;
        }

        Add(new Exit(_return.End, value));
    }

    private void ReadLoop(ILoopOperation loop)
    {
        Label end = _labels[loop.ExitLabel] = new("looping"), next = _labels[loop.ContinueLabel] = new("iterating");
        Expr? condition = null;
        List<Stmt> start = [], head = [], step = [];

        // A condition that needs statements becomes a test at the top of the body.
        void Test(IOperation? test)
        {
            (head, condition) = test is null ? ([], Constant(true)) : Apart(() => Read(test));
            if (head.Count > 0 || condition is Literal)
            {
                head.AddRange(Block(() => ExitUnless(condition, end)));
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
            case IForEachLoopOperation { IsAsynchronous: false, LoopControlVariable: IVariableDeclaratorOperation { Symbol.IsRef: false } item } each:
                IOperation collection = each.Collection is IConversionOperation { IsImplicit: true } widened ? widened.Operand : each.Collection;
                Expr items = Keep(Read(collection), "items");
                (start, condition, step, Expr element) = CountThrough(items, collection);
                Expr value = Convert(element, program.TypeOf(item.Symbol.Type, item.Syntax), _model.Compilation.Options.CheckOverflow, item.Syntax);
                head = [new Declare(NewVariable(item.Symbol, item.Symbol.Type, item.Syntax), value)];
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
            IWhileLoopOperation { ConditionIsTop: false, Condition: { } test } => Block(() => ExitUnless(Read(test), end)),
            _ => step,
        };
        Add(new Loop(start, condition, ScopeOf(body, next), step, end));
    }

    private void ExitUnless(Expr condition, Label end) => AddIf(Not(condition), () => Add(new Exit(end)), () => { });

    /// <summary>The parts of a loop that takes each element of a list in turn.</summary>
    private (List<Stmt> Start, Expr Condition, List<Stmt> Step, Expr Element) CountThrough(Expr items, IOperation collection)
    {
        ListRules list = ListRules.For(collection.Type) is { Rank: 1 } found
            ? found
            : throw new ObstacleException(collection, "foreach is translated only over arrays, spans and lists");
        var index = new Variable("i", ScalarType.Int, collection.Syntax);
        Expr at = new VariableRead(index), length = new Apply(list.Length, ScalarType.Int, collection.Syntax, items);
        return (
            [new Declare(index, Constant(0))],
            Binary(BinaryOperatorKind.LessThan, at, length, ScalarType.Bool, isChecked: false, collection),
            [new Assign(index, Binary(BinaryOperatorKind.Add, at, Constant(1), ScalarType.Int, isChecked: false, collection))],
            new Apply(list.Element, program.TypeOf(list.ElementType, collection.Syntax), collection.Syntax, items, at));
    }

    private void ReadSwitch(ISwitchOperation choice)
    {
        Label end = _labels[choice.ExitLabel] = new("inSwitch");
        Expr[] subject = ReadSubject(choice.Value);
        ISwitchCaseOperation? otherwise = choice.Cases.FirstOrDefault(section => section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation));
        List<ISwitchCaseOperation> sections = [.. choice.Cases];

        Expr Matches(ICaseClauseOperation clause) => clause switch
        {
            ISingleValueCaseClauseOperation single => EqualsConstant(subject, single.Value),
            IPatternCaseClauseOperation guarded => MatchesWhen(subject, guarded.Pattern, guarded.Guard),
            _ => Constant(false),
        };

        void From(int index)
        {
            if (index == sections.Count)
            {
                ReadStatements(otherwise?.Body ?? []);
                return;
            }

            using ProgramReader.Nesting nesting = program.Enter(sections[index]);
            Expr matches = sections[index].Clauses.Aggregate((Expr)Constant(false), (any, clause) => ShortCircuit(any, isAnd: false, () => Matches(clause)));
            AddIf(matches, () => ReadStatements(sections[index].Body), () => From(index + 1));
        }

        Add(ScopeOf(Block(() => From(0)), end));
    }
}

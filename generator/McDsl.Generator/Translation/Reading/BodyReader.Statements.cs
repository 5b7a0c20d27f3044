using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Statements other than loops.
internal sealed partial class BodyReader
{
    private readonly Dictionary<ILabelSymbol, Label> _labels = new(SymbolEqualityComparer.Default);

    /// <summary>Drops the jumps to a label that are the last thing before it anyway.</summary>
    private static List<Stmt> WithoutFinalExit(List<Stmt> block, Label end) => block.LastOrDefault() switch
    {
        Exit { Value: null } exit when exit.Target == end => block.GetRange(0, block.Count - 1),
        If last =>
        [
            .. block.Take(block.Count - 1),
            new If(last.Value!, WithoutFinalExit(last.Then, end), WithoutFinalExit(last.Otherwise, end))
            {
                Remark = last.Remark,
            },
        ],
        _ => block,
    };

    private static Scope ScopeOf(List<Stmt> block, Label end, string? remark = null) =>
        new(WithoutFinalExit(block, end), end) { Remark = remark };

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
                foreach (var declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
                {
                    ReadDeclaration(declarator);
                }

                break;
            case IExpressionStatementOperation statement:
                ReadForEffect(statement.Operation);
                break;
            case IConditionalOperation branch:
                AddIf(branch, () => ReadStatement(branch.WhenTrue), () => ReadStatement(branch.WhenFalse));
                break;
            case ILoopOperation loop:
                ReadLoop(loop);
                break;
            case ISwitchOperation choice:
                ReadSwitch(choice);
                break;
            case IBranchOperation jump when _labels.TryGetValue(jump.Target, out Label? target):
                Add(new Exit(target));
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

    private void AddIf(IConditionalOperation branch, Action then, Action otherwise) =>
        AddIf(Read(branch.Condition), then, otherwise, Naming.Quote(branch.Condition.Syntax));

    private void AddIf(Expr condition, Action then, Action otherwise, string? remark = null)
    {
        if (condition is Literal { Value: bool isTrue })
        {
            (isTrue ? then : otherwise)();
        }
        else
        {
            Add(new If(condition, Block(then), Block(otherwise)) { Remark = remark });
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
        bool isWide = declarator.Parent?.Parent?.Parent is ISwitchCaseOperation;
        IOperation? initial = declarator.GetVariableInitializer()?.Value;
        if (IsSplit(local.Type))
        {
            _tuples[local] = isWide
                ? throw new ObstacleException(declarator, "a tuple in a switch section needs braces around it")
                : DeclareTuple(local.Name, local.Type, initial, declarator.Syntax);
            return;
        }

        Variable variable = isWide
            ? WideVariable(local, declarator.Syntax)
            : NewVariable(local, local.Type, declarator.Syntax);
        (List<Stmt> before, Expr? value) = initial is null ? ([], null!) : Apart(Reader(initial));

        // An initializer may assign to the very variable that it initializes.
        if (!isWide && variable.IsReassigned)
        {
            Add(new Declare(variable, null));
        }

        before.ForEach(Add);
        if (!isWide && !variable.IsReassigned)
        {
            Add(new Declare(variable, value));
        }
        else if (value is not null)
        {
            Add(new Assign(variable, value));
        }
    }

    private void ReadReturn(IOperation? returned)
    {
        if (returned is not null && _return.Results is { } results)
        {
            ReadInto(results, returned);
            returned = null;
        }

        Add(new Exit(_return.End, returned is null ? null : Read(returned)));
    }

    private void ReadSwitch(ISwitchOperation choice)
    {
        Label end = _labels[choice.ExitLabel] = new("inSwitch");
        Expr[] subject = ReadSubject(choice.Value, choice);
        ISwitchCaseOperation? otherwise =
            choice.Cases.FirstOrDefault(section => section.Clauses.OfType<IDefaultCaseClauseOperation>().Any());

        Expr Matches(ICaseClauseOperation clause) => clause switch
        {
            ISingleValueCaseClauseOperation single => EqualsConstant(subject, single.Value),
            IPatternCaseClauseOperation guarded => MatchesWhen(subject, guarded.Pattern, guarded.Guard),
            _ => Constant(false),
        };

        void From(int index)
        {
            if (index == choice.Cases.Length)
            {
                ReadStatements(otherwise?.Body ?? []);
                return;
            }

            ISwitchCaseOperation section = choice.Cases[index];
            using ProgramReader.Nesting nesting = program.Enter(section);
            Expr matches = section.Clauses.Aggregate(
                (Expr)Constant(false), (any, clause) => ShortCircuit(any, isAnd: false, () => Matches(clause)));
            string labels = string.Join(" or ", section.Clauses.Select(c => Naming.Quote(c.Syntax).TrimEnd(':')));
            string remark = $"{Naming.Quote(choice.Value.Syntax)} matches {labels}";
            AddIf(matches, () => ReadStatements(section.Body), () => From(index + 1), remark);
        }

        Add(ScopeOf(Block(() => From(0)), end));
    }
}

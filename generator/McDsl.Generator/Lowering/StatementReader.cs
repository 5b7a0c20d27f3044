using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads statements other than loops.</summary>
internal sealed class StatementReader(BodyContext context) : ConstructReader(context)
{
    public void ReadStatement(IOperation? operation)
    {
        if (operation is null or IEmptyOperation or ILocalFunctionOperation)
        {
            return;
        }

        using ProgramReader.Nesting nesting = Program.Enter(operation);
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
                Assignments.ReadForEffect(statement.Operation);
                break;
            case IConditionalOperation branch:
                AddIf(
                    Read(branch.Condition),
                    () => ReadStatement(branch.WhenTrue),
                    () => ReadStatement(branch.WhenFalse),
                    Syntax.Excerpt(branch.Condition.Syntax));
                break;
            case ILoopOperation loop:
                Loops.ReadLoop(loop);
                break;
            case ISwitchOperation choice:
                ReadSwitch(choice);
                break;
            case IBranchOperation jump when Context.Labels.TryGetValue(jump.Target, out Label? target):
                Add(new Exit(target));
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: var result }:
                Add(new Exit(Context.Return.End, result is null ? null : Read(result, Context.Return.Type)));
                break;
            case IThrowOperation:
                Add(new Fail());
                break;
            default:
                throw Unsupported(operation);
        }
    }

    public void ReadStatements(IEnumerable<IOperation> operations)
    {
        foreach (IOperation operation in operations)
        {
            ReadStatement(operation);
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
        if (IrType.Aggregate(local.Type) is { } aggregate)
        {
            Variable tuple = isWide
                ? throw new ObstacleException(declarator, "a tuple in a switch section needs braces around it")
                : new(local.Name, aggregate, declarator.Syntax);
            Add(new Declare(tuple, initial is null ? null : Read(initial, aggregate)));
            Context.Variables[local] = tuple;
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

    private void ReadSwitch(ISwitchOperation choice)
    {
        Label end = Context.Labels[choice.ExitLabel] = new("inSwitch");
        Expr[] subject = Patterns.ReadSubject(choice.Value, choice);
        ISwitchCaseOperation? otherwise =
            choice.Cases.FirstOrDefault(section => section.Clauses.OfType<IDefaultCaseClauseOperation>().Any());

        Expr Selects(ICaseClauseOperation clause) => clause switch
        {
            ISingleValueCaseClauseOperation single => Patterns.EqualsConstant(subject, single.Value),
            IPatternCaseClauseOperation guarded => Patterns.MatchesWhen(subject, guarded.Pattern, guarded.Guard),
            _ => new Literal(false),
        };

        void From(int index)
        {
            if (index == choice.Cases.Length)
            {
                ReadStatements(otherwise?.Body ?? []);
                return;
            }

            ISwitchCaseOperation section = choice.Cases[index];
            using ProgramReader.Nesting nesting = Program.Enter(section);
            Expr matches = section.Clauses.Aggregate(
                (Expr)new Literal(false),
                (any, clause) => Choices.ShortCircuit(any, isAnd: false, () => Selects(clause)));
            string labels = string.Join(" or ", section.Clauses.Select(c => Syntax.Excerpt(c.Syntax).TrimEnd(':')));
            string remark = $"{Syntax.Excerpt(choice.Value.Syntax)} matches {labels}";
            AddIf(matches, () => ReadStatements(section.Body), () => From(index + 1), remark);
        }

        Add(Scope.Trimmed(Block(() => From(0)), end));
    }
}

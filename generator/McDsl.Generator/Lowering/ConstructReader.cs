using McDsl.Generator.Declarations;
using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>
/// Reads one family of Roslyn's operations into the tree, by allow-list: anything else is an
/// <see cref="ObstacleException"/>. A reader has no state but its context. This is what they all need.
/// </summary>
internal abstract class ConstructReader(BodyContext context)
{
    protected BodyContext Context => context;

    protected ProgramReader Program => context.Program;

    protected ModelContext Model => Program.Graph.Model;

    protected AssignmentReader Assignments => new(context);

    protected CallReader Calls => new(context);

    protected ChoiceReader Choices => new(context);

    protected ExpressionReader Expressions => new(context);

    protected InlineCallReader InlineCalls => new(context);

    protected ListReader Lists => new(context);

    protected LoopReader Loops => new(context);

    protected MemberReader Members => new(context);

    protected PatternReader Patterns => new(context);

    protected StatementReader Statements => new(context);

    protected TupleReader Tuples => new(context);

    protected static string NameOf(IMethodSymbol method) =>
        method.AssociatedSymbol is IPropertySymbol { IsIndexer: true } ? "Item"
        : method.AsDeclared().Name.Split('.').Last();

    protected static ObstacleException Unsupported(IOperation operation) => new(operation, operation switch
    {
        ITryOperation or IUsingOperation or IUsingDeclarationOperation or ILockOperation =>
            "try, using and lock statements are not translated",
        IAnonymousFunctionOperation or IDelegateCreationOperation => "lambdas and delegates are not translated",
        IObjectCreationOperation or IWithOperation or IAnonymousObjectCreationOperation =>
            "it makes an object or a struct",
        IArrayCreationOperation or ICollectionExpressionOperation =>
            "the only arrays that vector code can make have one dimension, and hold double, int, long or bool",
        ITupleOperation => "it passes on a tuple whole, or its parts are not all double, int, long or bool",
        IBranchOperation or ILabeledOperation => "goto and its labels are not translated",
        IInterpolatedStringOperation => "it makes a string",
        IInstanceReferenceOperation => "it hands the model to other code",
        IReturnOperation => "iterators are not translated",
        _ => $"this kind of C# ({operation.Kind}) is not translated",
    });

    protected IrType TypeOf(IOperation operation) => Program.TypeOf(operation.Type, operation.Syntax);

    protected bool IsModel(IOperation? instance) => context.Self is null
        && instance is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };

    /// <summary>Reads a value that is held whole, unless the type that is wanted is an aggregate.</summary>
    protected Expr Read(IOperation value, IrType? wanted = null) =>
        wanted?.Kind == Kind.Aggregate ? Tuples.ReadAggregate(value) : Expressions.ReadValue(value);

    protected Func<Expr> Reader(IOperation operand) => () => Read(operand);

    protected Variable NewVariable(ISymbol symbol, ITypeSymbol type, SyntaxNode declaration) =>
        context.Variables[symbol] = new(symbol.Name, Program.TypeOf(type, declaration), declaration);

    /// <summary>A local that a pattern or an <c>out var</c> declares, whose scope is wider than that.</summary>
    protected Variable WideVariable(ILocalSymbol local, SyntaxNode declaration)
    {
        if (!context.Variables.TryGetValue(local, out Variable? variable))
        {
            context.Prologue.Add(new Declare(variable = NewVariable(local, local.Type, declaration), null));
        }

        return variable;
    }

    protected void Add(Stmt statement)
    {
        if (context.Block is [] or [.., { FallsThrough: true }])
        {
            context.Block.Add(statement);
        }
    }

    protected void AddIf(Expr condition, Action then, Action otherwise, string? remark = null)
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

    protected Expr Not(Expr condition) => condition is Literal { Value: bool value }
        ? new Literal(!value)
        : Operators.Test(Opcode.Not, context.Source, condition);

    /// <summary>The statements that an action reads, kept apart from the current ones.</summary>
    protected List<Stmt> Block(Action read)
    {
        List<Stmt> outer = context.Block, inner = context.Block = [];
        try
        {
            read();
            return inner;
        }
        finally
        {
            context.Block = outer;
        }
    }

    protected (List<Stmt> Before, Expr Value) Apart(Func<Expr> read)
    {
        Expr value = null!;
        List<Stmt> before = Block(() => value = read());
        return (before, value);
    }

    /// <summary>Evaluates an expression now, for use twice, or after its variables have changed.</summary>
    protected Expr Keep(Expr value, string? name = null)
    {
        if (value.IsStable)
        {
            return value;
        }

        name ??= value is VariableRead read ? "old" + Syntax.Pascal(read.Variable.Name) : Naming.Of(value);
        var variable = new Variable(name, value.Type, value.Source ?? context.Source, isFinal: true);
        Add(new Declare(variable, value));
        return new VariableRead(variable);
    }

    /// <summary>Reads operands from left to right. Those before one with side effects are evaluated first.</summary>
    protected Expr[] InOrder(IEnumerable<Func<Expr>> operands)
    {
        List<Expr> values = [];
        int kept = 0;
        foreach (Func<Expr> operand in operands)
        {
            (List<Stmt> before, Expr value) = Apart(operand);
            for (; before.Count > 0 && kept < values.Count; kept++)
            {
                values[kept] = Keep(values[kept]);
            }

            before.ForEach(Add);
            values.Add(value);
        }

        return [.. values];
    }

    protected Expr[] InOrder(params IEnumerable<IOperation> operands) => InOrder(operands.Select(Reader));
}

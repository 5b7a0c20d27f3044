using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

/// <summary>
/// Reads one method from Roslyn's operations into our tree, by allow-list: anything else is an
/// <see cref="ObstacleException"/>. This part holds the variables and the statements read so far.
/// </summary>
internal sealed partial class BodyReader(ProgramReader program, SyntaxNode source)
{
    private readonly ModelContext _model = program.Model;
    private readonly Dictionary<ISymbol, Variable> _variables = new(SymbolEqualityComparer.Default);
    private readonly List<Declare> _prologue = [];
    private List<Stmt> _statements = [];

    /// <summary>What <c>this</c> is, in a method of an object other than the model.</summary>
    private Variable? _self;

    /// <summary>Where a <c>return</c> goes; and, in a method copied into its caller, where its value does.</summary>
    private (Label End, Variable[]? Results) _return = (new("active"), null);

    public Function ReadFunction(IMethodSymbol method, IOperation body, ScalarType? receiver)
    {
        RequirePlain(method, method.Locations[0]);
        List<Variable> parameters = [];
        if (receiver is not null && method.ContainingType.ExtensionParameter is { } extended)
        {
            parameters.Add(NewVariable(extended, extended.Type, source));
        }
        else if (receiver is not null)
        {
            parameters.Add(_self = new(Syntax.Camel(method.ContainingType.Name), receiver, source));
        }

        parameters.AddRange(method.Parameters.Select(parameter => NewVariable(parameter, parameter.Type, source)));
        List<Stmt> statements = Block(() => ReadStatement(body));
        Scope scope = new([.. _prologue, .. statements], _return.End);
        return new(NameOf(method), parameters, program.TypeOf(method.ReturnType, source), scope, source)
        {
            WritesArrays = _writesArrays,
        };
    }

    /// <summary>A function that gives an output's value as a double.</summary>
    public Function ReadOutput(ISymbol output)
    {
        IMethodSymbol? method = output.GetterOrSelf() as IMethodSymbol;
        ScalarType type = ScalarType.Of(output.ValueType()!);
        string member = "Model." + Syntax.Identifier(output.Name);
        Expr value = _model.FindInput(output) is { } input ? new InputRead(type, input)
            : method?.IsAutomatic() != false ? new Apply(new(output.Name, member), type, source)
            : _model.BodyOf(method) is { } body && MustInline(method, body) ? Inline(body, method, [])[0]
            : new Call(program.Read(method, receiver: null));
        value = ToNumber(value, ScalarType.Double, source);
        if (value is Call { Operands: [] } call && _statements.Count == 0)
        {
            return call.Function;
        }

        Add(new Exit(_return.End, value));
        return new(
            output.Name + "AsDouble", [], ScalarType.Double, new([.. _prologue, .. _statements], _return.End), source);
    }

    private static string NameOf(IMethodSymbol method) =>
        method.AssociatedSymbol is IPropertySymbol { IsIndexer: true } ? "Item"
        : method.AsDeclared().Name.Split('.').Last();

    private static void RequirePlain(IMethodSymbol method, Location where)
    {
        string? fault = method.IsGenericMethod ? "is generic"
            : method.IsAsync ? "is async"
            : method.RefKind != RefKind.None ? "returns a reference"
            : null;
        if (fault is not null)
        {
            throw new ObstacleException(where, $"'{NameOf(method)}' {fault}");
        }
    }

    private static Literal Constant(int value) => new(ScalarType.Int, value, Syntax.Literal(value));

    private static Literal Constant(bool value) => new(ScalarType.Bool, value, Syntax.Literal(value));

    /// <summary>A small whole number, as a double, an int or a long.</summary>
    private static Literal Whole(int value, ScalarType type) =>
        Constant(type.Kind switch { Kind.Double => (double)value, Kind.Long => (object)(long)value, _ => value }, type);

    private static ObstacleException Unsupported(IOperation operation) => new(operation, operation switch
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

    private ScalarType TypeOf(IOperation operation) => program.TypeOf(operation.Type, operation.Syntax);

    private Variable NewVariable(ISymbol symbol, ITypeSymbol type, SyntaxNode declaration) =>
        _variables[symbol] = new(symbol.Name, program.TypeOf(type, declaration), declaration);

    /// <summary>A local that a pattern or an <c>out var</c> declares, whose scope is wider than that.</summary>
    private Variable WideVariable(ILocalSymbol local, SyntaxNode declaration)
    {
        if (!_variables.TryGetValue(local, out Variable? variable))
        {
            _prologue.Add(new(variable = NewVariable(local, local.Type, declaration), null));
        }

        return variable;
    }

    private void Add(Stmt statement)
    {
        if (_statements.Count == 0 || _statements[_statements.Count - 1].FallsThrough)
        {
            _statements.Add(statement);
        }
    }

    /// <summary>The statements that an action reads, kept apart from the current ones.</summary>
    private List<Stmt> Block(Action read)
    {
        List<Stmt> outer = _statements, inner = _statements = [];
        try
        {
            read();
            return inner;
        }
        finally
        {
            _statements = outer;
        }
    }

    private (List<Stmt> Before, Expr Value) Apart(Func<Expr> read)
    {
        Expr value = null!;
        List<Stmt> before = Block(() => value = read());
        return (before, value);
    }

    /// <summary>Evaluates an expression now, for use twice, or after its variables have changed.</summary>
    private Expr Keep(Expr value, string? name = null)
    {
        if (value is Literal or InputRead or VariableRead { Variable.IsFinal: true }
            or Apply { Operands: [], IsPinned: false })
        {
            return value;
        }

        name ??= value is VariableRead read ? "old" + Syntax.Pascal(read.Variable.Name) : Naming.Of(value);
        var variable = new Variable(name, value.Type, (value as Apply)?.Source ?? source) { IsFinal = true };
        Add(new Declare(variable, value));
        return new VariableRead(variable);
    }

    /// <summary>Reads operands from left to right. Those before one with side effects are evaluated first.</summary>
    private Expr[] InOrder(IEnumerable<Func<Expr>> operands)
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

    private Expr[] InOrder(params IEnumerable<IOperation> operands) => InOrder(operands.Select(Reader));

    private Func<Expr> Reader(IOperation operand) => () => Read(operand);
}

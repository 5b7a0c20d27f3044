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
    private readonly List<Stmt> _prologue = [];
    private List<Stmt> _statements = [];

    /// <summary>What <c>this</c> is, in a method of an object other than the model.</summary>
    private Variable? _self;

    /// <summary>Where a <c>return</c> goes; and, in a method that is being copied into its caller, where its value does.</summary>
    private (Label End, Variable? Result) _return = (new("active"), null);

    public Function ReadFunction(IMethodSymbol method, IOperation body, ScalarType? receiver)
    {
        if (method.IsGenericMethod || method.IsAsync || method.RefKind != RefKind.None)
        {
            throw new ObstacleException(new Obstacle(method.Locations[0], $"'{method.Name}' is generic, async or returns a reference"));
        }

        List<Variable> parameters = receiver is null ? [] : [_self = new("self", receiver, source)];
        parameters.AddRange(method.Parameters.Select(parameter => NewVariable(parameter, parameter.Type, source)));
        List<Stmt> statements = Block(() => ReadStatement(body));
        string name = (method.AssociatedSymbol as IPropertySymbol) is { IsIndexer: true } ? "Item" : (method.AssociatedSymbol ?? method).Name;
        return new(name, parameters, program.TypeOf(method.ReturnType, source), new([.. _prologue, .. statements], _return.End), source);
    }

    public Expr ReadOutput(ISymbol output)
    {
        var method = ((output as IPropertySymbol)?.GetMethod ?? output) as IMethodSymbol;
        ScalarType type = ScalarType.Of(output.ValueType()!);
        Expr value = _model.FindInput(output) is { } input ? new InputRead(type, input)
            : method?.IsAutomatic() != false ? new Apply(new(output.Name, "Model." + Syntax.Identifier(output.Name)), type, source)
            : new Call(program.Read(method, receiver: null));
        return type.Kind == Kind.Bool
            ? new Apply(OperatorRules.Choice(ScalarType.Double), ScalarType.Double, source, value, Constant(1.0), Constant(0.0))
            : Convert(value, ScalarType.Double, isChecked: false, source);
    }

    private static Literal Constant(double value) => new(ScalarType.Double, value, Syntax.Literal(value));

    private static Literal Constant(int value) => new(ScalarType.Int, value, Syntax.Literal(value));

    private static Literal Constant(bool value) => new(ScalarType.Bool, value, Syntax.Literal(value));

    private static ObstacleException Unsupported(IOperation operation) => new(operation, operation switch
    {
        ITryOperation => "try statements are not translated",
        IAnonymousFunctionOperation or IDelegateCreationOperation => "lambdas and delegates are not translated",
        IObjectCreationOperation or IArrayCreationOperation or ICollectionExpressionOperation or IWithOperation or ITupleOperation =>
            "it makes an object, array, struct or tuple",
        _ => $"this kind of C# ({operation.Kind}) is not translated",
    });

    private ScalarType TypeOf(IOperation operation) => program.TypeOf(operation.Type, operation.Syntax);

    private Overflow OverflowOf(bool isChecked) => new(isChecked, _model.Compilation.Options.CheckOverflow);

    private Variable NewVariable(ISymbol symbol, ITypeSymbol type, SyntaxNode declaration) =>
        _variables[symbol] = new(symbol.Name, program.TypeOf(type, declaration), declaration);

    /// <summary>A local that a pattern or an <c>out var</c> declares. It is in scope beyond the expression that does.</summary>
    private Variable WideVariable(ILocalSymbol local, SyntaxNode declaration)
    {
        if (!_variables.TryGetValue(local, out Variable? variable))
        {
            _prologue.Add(new Declare(variable = NewVariable(local, local.Type, declaration), null));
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

    /// <summary>Evaluates an expression now, so that it can be used twice, or after its variables have changed.</summary>
    private Expr Keep(Expr value, string name = "value")
    {
        if (value is Literal or InputRead)
        {
            return value;
        }

        var variable = new Variable((value as VariableRead)?.Variable.Name ?? name, value.Type, (value as Apply)?.Source ?? source);
        Add(new Declare(variable, value));
        return new VariableRead(variable);
    }

    /// <summary>Reads operands from left to right. Those before one that has side effects are evaluated before it.</summary>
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

    private Expr[] InOrder(params IEnumerable<IOperation> operands) => InOrder(operands.Select(operand => (Func<Expr>)(() => Read(operand))));
}

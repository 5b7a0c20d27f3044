using McDsl.Generator.Ir;

namespace McDsl.Generator.Lowering;

/// <summary>Reads a whole method, or an output.</summary>
internal sealed class FunctionReader(BodyContext context) : ConstructReader(context)
{
    public static void RequirePlain(IMethodSymbol method, Location where)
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

    /// <param name="method">The declaration that has the body.</param>
    /// <param name="receiver">The type of the object that it is called on, if any but the model.</param>
    /// <param name="isInline">Whether it will be inlined, so that its tuples can be split.</param>
    public Function ReadFunction(IMethodSymbol method, IrType? receiver, bool isInline)
    {
        RequirePlain(method, method.Locations[0]);
        (SyntaxNode source, IOperation body, string name) =
            (Context.Source, Program.Graph[method]!.Body, NameOf(method));
        IrType Held(ITypeSymbol type) => (isInline ? IrType.Aggregate(type) : null) ?? Program.TypeOf(type, source);

        List<Variable> parameters = receiver is null ? []
            : method.ContainingType.ExtensionParameter is { } extended ? [NewVariable(extended, extended.Type, source)]
            : [Context.Self = new(Syntax.Camel(method.ContainingType.Name), receiver, source)];
        parameters.AddRange(
            method.Parameters.Select(one => Context.Variables[one] = new(one.Name, Held(one.Type), source)));
        Context.Return = (new("in" + Syntax.Pascal(name)), Held(method.ReturnType));
        Statements.ReadStatement(body);
        return Finish(name, parameters) with { IsInline = isInline, IsExpression = body.SoleResult() is not null };
    }

    /// <summary>A function that gives an output's value as a double.</summary>
    public Function ReadOutput(ISymbol output)
    {
        (var method, IrType type) = (output.GetterOrSelf() as IMethodSymbol, IrType.Of(output.ValueType()!));
        Expr value = Model.FindInput(output) is { } input ? new InputRead(type, Program.InputOf(input))
            : method?.IsAutomatic() != false ? Members.Stored(new(Opcode.Field, output, Receiver.Model), Context.Source)
            : InlineCalls.MustInline(method) ? InlineCalls.ReadInline(Context.Source, method, [])
            : new Call(Program.Read(method, receiver: null, method.Locations[0]), Context.Source);
        value = Expressions.ToNumber(value, IrType.Double, Context.Source);
        if (value is Call { Operands: [] } call && Context.Block is [])
        {
            return call.Function;
        }

        Add(new Exit(Context.Return.End, value));
        return Finish(output.Name + "AsDouble", []);
    }

    private Function Finish(string name, List<Variable> parameters) => new(
        name,
        parameters,
        Context.Return.Type,
        new([.. Context.Prologue, .. Context.Block], Context.Return.End),
        Context.Source)
    {
        WritesArrays = Context.WritesArrays,
    };
}

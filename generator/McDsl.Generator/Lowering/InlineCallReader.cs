using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads the calls that must be inlined, as no method of a kernel could take or return what they do.</summary>
internal sealed class InlineCallReader(BodyContext context) : ConstructReader(context)
{
    /// <summary>Whether a call must be inlined although its value is wanted whole.</summary>
    public bool MustInline(IMethodSymbol method) => Program.Graph[method] is { } code
        && IrType.Aggregate(method.ReturnType) is null
        && (method.Parameters.Any(one => one.RefKind != RefKind.None || IrType.Aggregate(one.Type) is not null)
            || (method.MethodKind == MethodKind.LocalFunction && (Context.Self is not null || code.Captures(method)))
            || (IrType.Of(method.ReturnType).Kind == Kind.Other && code.Body.SoleResult() is not null));

    /// <summary>The method that a call runs, if it has source and its <c>this</c> is ours.</summary>
    public IMethodSymbol? Inlinable(IMethodSymbol method, IOperation? instance, bool isVirtual)
    {
        method = isVirtual && IsModel(instance) ? Model.Resolve(method) : method;
        bool sharesThis = method.MethodKind == MethodKind.LocalFunction || instance is null || IsModel(instance);
        return sharesThis && Program.Graph[method] is not null ? method : null;
    }

    public Expr ReadInline(SyntaxNode use, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        FunctionReader.RequirePlain(method = method.Implementation(), use.GetLocation());
        var given = new Variable[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            given[argument.Parameter!.Ordinal] = VariableFor(method.Parameters[argument.Parameter.Ordinal], argument);
        }

        Function function = Program.ReadInline(method, Context, use.GetLocation());
        for (int i = 0; i < given.Length; i++)
        {
            given[i].IsReassigned |= function.Parameters[i].IsReassigned;
        }

        Context.WritesArrays |= function.WritesArrays;
        var call = new Call(function, use, [.. given.Select(variable => new VariableRead(variable))]);
        if (function.Formula is { } formula)
        {
            // A constant must be known for one here, where branches are folded.
            return formula is { IsStable: true } and not VariableRead ? formula : call;
        }

        if (call.Type.Kind != Kind.Void)
        {
            return Keep(call);
        }

        Add(new Discard(call));
        return Literal.Default(call.Type);
    }

    /// <summary>The caller's own variable for a reference, and else a new one.</summary>
    private Variable VariableFor(IParameterSymbol parameter, IArgumentOperation argument)
    {
        (IOperation value, IrType? aggregate) = (argument.Value, IrType.Aggregate(parameter.Type));
        bool isAlias =
            parameter.RefKind is RefKind.Ref or RefKind.Out || (parameter.RefKind != RefKind.None && MayChange(value));
        Variable? variable = !isAlias ? null
            : aggregate is null ? Assignments.VariableOf(value)
            : Tuples.SplitVariable(value) ?? throw Unsupported(value);
        if (variable is null)
        {
            variable =
                new(parameter.Name, aggregate ?? Program.TypeOf(parameter.Type, argument.Syntax), argument.Syntax);
            Add(new Declare(variable, isAlias ? null : Read(value, aggregate)));
        }

        return variable;
    }

    /// <summary>Whether an <c>in</c> argument could change during the call, so that no copy will do.</summary>
    private bool MayChange(IOperation argument) => MemberReader.SymbolOf(argument) is { } given
        ? Context.Variables.ContainsKey(given)
        : Tuples.SplitVariable((argument as IFieldReferenceOperation)?.Instance) is not null
            || (Program.ArraysChange && ListReader.AsElement(argument) is not null);
}

using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Copies a method's body into its caller, where a function of our tree could not take or return what it does.
internal sealed partial class BodyReader
{
    private readonly HashSet<IMethodSymbol> _inlining = new(SymbolEqualityComparer.Default);

    private static bool Captures(IMethodSymbol function, IOperation body) => body.Descendants().Any(use => use switch
    {
        ILocalReferenceOperation { Local: { IsConst: false } local } => !local.ContainingSymbol.Is(function),
        IParameterReferenceOperation { Parameter.ContainingSymbol: var owner } =>
            !owner.Is(function) && owner is not IMethodSymbol { MethodKind: MethodKind.Constructor },
        IInvocationOperation { TargetMethod: { MethodKind: MethodKind.LocalFunction, IsStatic: false } } => true,
        _ => false,
    });

    private bool MustInline(IMethodSymbol method, IOperation body) => !IsSplit(method.ReturnType)
        && (HasReferenceParameters(method)
            || method.Parameters.Any(parameter => IsSplit(parameter.Type))
            || (method.MethodKind == MethodKind.LocalFunction && (_self is not null || Captures(method, body)))
            || (ScalarType.Of(method.ReturnType).Kind == Kind.Other && body.SoleResult() is not null));

    /// <summary>The method that a call runs, if it has source and its <c>this</c> is ours.</summary>
    private IMethodSymbol? Inlinable(IMethodSymbol method, IOperation? instance, bool isVirtual)
    {
        method = isVirtual && IsModel(instance) ? _model.Resolve(method) : method;
        bool sharesThis = method.MethodKind == MethodKind.LocalFunction || instance is null || IsModel(instance);
        return sharesThis && _model.BodyOf(method) is not null ? method : null;
    }

    /// <summary>Returns the method's value, or the parts of the tuple that is.</summary>
    private Expr[] Inline(IOperation call, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        method = method.Implementation();
        RequirePlain(method, call.Syntax.GetLocation());
        BindArguments(method, arguments);
        if (!_inlining.Add(method))
        {
            throw new ObstacleException(call, $"'{NameOf(method)}' is recursive");
        }

        (Label, Variable[]?) outer = _return;
        try
        {
            IOperation body = _model.BodyOf(method)!;
            if (body.SoleResult() is { } result)
            {
                return IsSplit(method.ReturnType) ? ReadParts(result) : [Read(result)];
            }

            string name = Syntax.Camel(NameOf(method));
            Variable[] results = method.ReturnsVoid ? [] : NewVariables(name, method.ReturnType, call.Syntax);
            _return = (new("in" + Syntax.Pascal(name)), results);
            Array.ForEach(results, variable => Add(new Declare(variable, null)));
            Add(ScopeOf(Block(() => ReadStatement(body)), _return.End, Naming.Quote(call.Syntax)));
            return [.. results.Select(variable => new VariableRead(variable))];
        }
        finally
        {
            _inlining.Remove(method);
            _return = outer;
        }
    }

    /// <summary>Whether an <c>in</c> argument could change during the call, so that no copy will do.</summary>
    private bool MayChange(IOperation argument) => SymbolOf(argument) is { } given
        ? _variables.ContainsKey(given) || _tuples.ContainsKey(given)
        : SplitVariable((argument as IFieldReferenceOperation)?.Instance) is not null
            || (program.ArraysChange && AsElement(argument) is not null);

    private void BindArguments(IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        // An argument may itself call the method, so no parameter is bound until all are read.
        List<Action> bindings = [];
        foreach (IArgumentOperation argument in arguments)
        {
            (IParameterSymbol parameter, IOperation value) =
                (method.Parameters[argument.Parameter!.Ordinal], argument.Value);
            bool isAlias = parameter.RefKind is RefKind.Ref or RefKind.Out
                || (parameter.RefKind != RefKind.None && MayChange(value));
            if (IsSplit(parameter.Type))
            {
                Variable[] parts = isAlias
                    ? SplitVariable(value) ?? throw Unsupported(value)
                    : DeclareTuple(parameter.Name, parameter.Type, value, argument.Syntax);
                bindings.Add(() => _tuples[parameter] = parts);
                continue;
            }

            Variable? variable = isAlias ? VariableOf(value) : null;
            if (variable is null)
            {
                variable = new(parameter.Name, program.TypeOf(parameter.Type, argument.Syntax), argument.Syntax);
                Add(new Declare(variable, isAlias ? null : Read(value)));
            }

            bindings.Add(() => _variables[parameter] = variable);
        }

        bindings.ForEach(bind => bind());
    }
}

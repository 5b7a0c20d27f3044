using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

// Locals and parameters. A local is taken to be everything that is ever assigned to it.
internal sealed partial class Frame
{
    // The local that is being traced, and those that it has led to.
    private readonly List<ILocalSymbol> _tracing = [];

    private List<IParameterSymbol> Reassigned => field ??=
    [
        .. from use in graph[method]?.Operations.OfType<IParameterReferenceOperation>() ?? []
           where (use.Parent as IAssignmentOperation)?.Target == use || IsOverwritten(use)
           select use.Parameter,
    ];

    /// <summary>Whether a use of a variable gives it a value, other than by a plain assignment.</summary>
    private static bool IsOverwritten(IOperation use) => use is ILocalReferenceOperation { IsDeclaration: true }
        || use.Parent is IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out }
        || (use.Parent is ITupleOperation { Parent: IDeconstructionAssignmentOperation both }
            && both.Target == use.Parent);

    /// <summary>What <c>(a, b) = (x, y)</c> assigns to one of its targets.</summary>
    private static IOperation? PartFor(IOperation use)
    {
        IOperation target = use.Parent as IDeclarationExpressionOperation ?? use;
        return target.Parent is ITupleOperation targets
            && (targets.Parent as IDeclarationExpressionOperation ?? (IOperation)targets) is var left
            && left.Parent is IDeconstructionAssignmentOperation both && both.Target == left
            && both.Value.WithoutWidening() is ITupleOperation values
            ? values.Elements.ElementAtOrDefault(targets.Elements.IndexOf(target))
            : null;
    }

    /// <summary>What a parameter leads to. If the method assigns to it, that may be anything that was kept.</summary>
    private Origin OriginOfValue(IParameterSymbol parameter)
    {
        Origin given = OriginOfParameter(parameter);
        return given.Owner == Owner.Sample && Reassigned.Exists(parameter.Is) ? kept : given;
    }

    // Nothing says what a lambda, or a local function that is made a delegate, is called with.
    private Origin OriginOfParameter(IParameterSymbol parameter) =>
        _variables.TryGetValue(parameter, out Origin origin) ? origin : new(Owner.Unknown);

    private Origin OriginOfLocal(ILocalReferenceOperation reference)
    {
        ILocalSymbol local = reference.Local;
        if (_variables.TryGetValue(local, out Origin origin))
        {
            return origin;
        }

        // Two rounds, for a local that is given a part of itself.
        _variables[local] = default;
        _tracing.Add(local);
        List<IOperation> body = [.. reference.Ancestors().Last().Descendants()];
        foreach (IOperation operation in body.Concat(body))
        {
            Origin given = Given(local, operation);
            _variables[local] |= given;
        }

        // Where locals are swapped or rotated, only the one that we began with has seen the whole cycle.
        if (_tracing[0].Is(local))
        {
            _tracing.Skip(1).ToList().ForEach(other => _variables.Remove(other));
            _tracing.Clear();
        }

        return _variables[local];
    }

    /// <summary>What one operation puts into a local.</summary>
    private Origin Given(ILocalSymbol local, IOperation operation)
    {
        Origin Assigned(IOperation? value) =>
            value is not null && local.IsRef ? StorageOf(value) | Of(value) : Of(value);

        switch (operation)
        {
            case IVariableDeclaratorOperation declarator when declarator.Symbol.Is(local):
                return declarator.Parent is not IForEachLoopOperation loop
                    ? Assigned(declarator.GetVariableInitializer()?.Value)
                    : (local.IsRef ? Of(loop.Collection) : default)
                        | (Refers(local.Type) ? ElementOf(loop.Collection) : default);
            case IAssignmentOperation { Target: ILocalReferenceOperation target } assignment
                when target.Local.Is(local):
                return Assigned(assignment.Value);
            case IDeclarationPatternOperation pattern when pattern.DeclaredSymbol.Is(local):
                return pattern.Parent is IIsPatternOperation test ? Of(test.Value) : new(Owner.Unknown);
            case IRecursivePatternOperation pattern when pattern.DeclaredSymbol.Is(local):
                return pattern.Parent is IIsPatternOperation whole ? Of(whole.Value) : new(Owner.Unknown);
            case ILocalReferenceOperation use when use.Local.Is(local):
                return PartFor(use) is { } part ? Of(part) : IsOverwritten(use) ? new(Owner.Unknown) : default;
            default:
                return default;
        }
    }
}

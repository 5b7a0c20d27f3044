using McDsl.Generator.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

// The inputs of objects other than the model, which no run draws.
internal sealed partial class EffectScanner
{
    private readonly List<(ISymbol Input, IOperation Use)> _undrawn = [];
    private readonly List<ISymbol> _assignedInputs = [];

    private static bool HasLaw(ISymbol member) => member.SelfAndOverridden().Any(level =>
        level.OwnAttributes().Any(Attributes.IsInputAttribute)
        || (level is IPropertySymbol && level.ContainingType.GetMembers($"<{level.Name}>k__BackingField").Any(HasLaw)));

    private void NoteAssigned(IOperation target)
    {
        if (target is IMemberReferenceOperation { Member: var member } && HasLaw(member))
        {
            _assignedInputs.Add(member);
        }
    }

    private void NoteUnseenInputs(IOperation call, IMethodSymbol method, IOperation? instance)
    {
        if (instance?.Type is not INamedTypeSymbol type || _model.Owns(method))
        {
            return;
        }

        // Another assembly's method is likely to read the inputs of the object that it is called on.
        bool isLikely = method.Name is not ("Equals" or "GetHashCode") && (method.ReturnType.IsIntEnum()
            || method.ReturnType.SpecialType is SpecialType.System_Double or SpecialType.System_Int32
                or SpecialType.System_Int64 or SpecialType.System_Boolean);
        IEnumerable<ISymbol> members =
            !method.DeclaringSyntaxReferences.IsEmpty ? Implementations(method).SelectMany(MembersUsedBy)
            : isLikely ? type.SelfAndBaseTypes().SelectMany(level => level.GetMembers())
            : [];
        if (members.FirstOrDefault(member => HasLaw(member) && !_model.Owns(member)) is { } input)
        {
            _undrawn.Add((input, call));
        }
    }

    /// <summary>What a virtual or interface call may run in this project.</summary>
    private IEnumerable<IMethodSymbol> Implementations(IMethodSymbol method) => !method.IsOverridable() ? [] :
        from member in _model.Compilation.GetSymbolsWithName(
            method.AsDeclared().Name, SymbolFilter.Member, _model.Cancellation)
        let other = member.GetterOrSelf() as IMethodSymbol
        where other is not null && (other.SelfAndOverridden().Skip(1).Any(method.Is)
            || other.Is(other.ContainingType.FindImplementationForInterfaceMember(method)))
        select other;

    private IEnumerable<ISymbol> MembersUsedBy(IMethodSymbol method) =>
        (_graph[method]?.Uses ?? []).Append(method.AsDeclared());

    /// <summary>
    /// Whether a reference to the model's own class was found in one of its members, or is a new object. One that is
    /// found inside some other object may lead back to the model.
    /// </summary>
    private bool IsAnotherInstance(IOperation? instance)
    {
        bool Holds(ITypeSymbol? type) => type switch
        {
            IArrayTypeSymbol array => Holds(array.ElementType),
            INamedTypeSymbol named => _model.Type.SelfAndBaseTypes().Any(named.Is) || named.TypeArguments.Any(Holds),
            _ => false,
        };

        Origin origin = _frame.Of(instance);
        return origin.Owner == Owner.Sample || (origin is { Owner: Owner.Shared, Names: { } names }
            && names.Split(' ').All(name => _model.FindMembers(name).Any(member => Holds(member.ValueType()))));
    }

    /// <summary>Code that sets an object's input before it uses that object knows that it is not drawn.</summary>
    private void ReportUndrawn() => _effects.Hazards.AddRange(
        from read in _undrawn
        where !_assignedInputs.Exists(set => set.SelfAndOverridden().Last().Is(read.Input.SelfAndOverridden().Last()))
        let name = $"{read.Input.ContainingType.Name}.{read.Input.Name}"
        select (Rules.UndrawnInput, read.Use.Syntax.GetLocation(), name));
}

using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

// Writes, and whose storage they change.
internal sealed partial class EffectScanner
{
    private void AssignParts(IOperation target)
    {
        if (target is ITupleOperation or IDeclarationExpressionOperation)
        {
            target.ChildOperations.ToList().ForEach(AssignParts);
        }
        else
        {
            Assign(target);
        }
    }

    private void Assign(IOperation target)
    {
        NoteAssigned(target);
        if (target is IPropertyReferenceOperation property
            && property.Property.Accessor(level => level.SetMethod) is { } setter
            && (!setter.IsAutomatic() || (property.IsVirtual() && _frame.Of(property.Instance).Owner == Owner.Model)))
        {
            Call(property, setter, property.Instance, property.Arguments, property.IsVirtual());
            if (!setter.IsAutomatic())
            {
                return;
            }
        }

        bool isPerThread = target is IFieldReferenceOperation field && KnownCalls.IsPerThread(field.Field);
        _effects.WritesOwnArrays |= target is not (ILocalReferenceOperation { Local.IsRef: false }
            or IParameterReferenceOperation { Parameter.RefKind: RefKind.None } or IFieldReferenceOperation);
        Write(target, isPerThread ? new(Owner.Copy) : _frame.StorageOf(target));
    }

    private void Write(IOperation write, Origin origin)
    {
        if (origin.Owner == Owner.Sample)
        {
            return;
        }

        Location where = write.Syntax.GetLocation();
        string? what = origin.Names?.Replace(" ", "' or '");
        _effects.Obstacle ??= new(where, what is not null ? $"it changes '{what}'"
            : origin.Owner == Owner.Unknown ? "it changes an object that it may not have made"
            : "it changes more than its locals");
        _effects.IsOpaque |= origin.Owner == Owner.Unknown;
        if (origin.Owner == Owner.ModelArray && !IsLocked(write))
        {
            _effects.ScratchArrays.UnionWith(origin.Names!.Split(' '));
        }
        else if (origin.Owner == Owner.Shared && !IsLocked(write))
        {
            _effects.SharedWrites.Add((where, what ?? Syntax.Excerpt(write.Syntax)));
        }
    }

    private bool IsLocked(IOperation operation) =>
        _frame.IsLocked || operation.Ancestors().Any(parent => parent is ILockOperation);
}

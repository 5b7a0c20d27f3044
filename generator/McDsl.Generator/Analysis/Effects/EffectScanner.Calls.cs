using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

// Calls: into the method if it has source, and else by what is known of it.
internal sealed partial class EffectScanner
{
    private void Call(
        IOperation call,
        IMethodSymbol method,
        IOperation? instance,
        ImmutableArray<IArgumentOperation> arguments,
        bool isVirtual)
    {
        NoteUse(method, call.Syntax.GetLocation());
        Owner receiver = _frame.Of(instance).Owner;
        if (isVirtual && receiver == Owner.Model && method.ContainingType.TypeKind != TypeKind.Interface)
        {
            _effects.UsesVirtuals |= !_model.Type.IsSealed;
            (method, isVirtual) = (_model.Resolve(method), false);
            NoteUse(method, call.Syntax.GetLocation());
        }

        bool isSettled = !isVirtual || receiver == Owner.Sample
            || (instance?.Type is { IsSealed: true } exact && method.ContainingType.Is(exact));
        if (method.IsAutomatic() && isSettled)
        {
            return;
        }

        bool hasSource = _model.BodyOf(method) is not null;
        if (hasSource)
        {
            Enqueue(_frame.Enter(method, instance, arguments, IsLocked(call)));

            // A new object's overrides are walked without their arguments.
            Hold(isVirtual && receiver == Owner.Sample ? arguments.Select(given => given.Value) : []);
        }

        if (!hasSource || !isSettled)
        {
            CallUnseen(call, method, instance, arguments);
        }
    }

    private void CallUnseen(
        IOperation call, IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments)
    {
        if (KnownCalls.HazardOf(method) is var (rule, what))
        {
            _effects.Hazards.Add((rule, call.Syntax.GetLocation(), what));
        }

        NoteUnseenInputs(call, method, instance);
        CallEffect effect = KnownCalls.Of(method);
        IOperation[] values = [.. arguments.Select(given => given.Value).Prepend(instance).OfType<IOperation>()];
        HandOver(call, method, values, effect);
        if (KnownCalls.MakesCopy(method) && values is [var source, ..]
            && Frame.ElementsRefer(method.Name == "Clone" ? source.WithoutWidening().Type : method.ReturnType))
        {
            Hold(_frame.ElementOf(source), source);
        }

        foreach (IArgumentOperation argument
            in arguments.Where(given => given.Parameter?.RefKind is RefKind.Ref or RefKind.Out))
        {
            Write(call, effect == CallEffect.Synchronised ? new(Owner.Copy) : _frame.StorageOf(argument.Value));
        }

        if (instance?.Type is { IsValueType: true, IsRefLikeType: false } && effect != CallEffect.Reads
            && method.AssociatedSymbol is null && KnownCalls.WritesTo(method, isFirst: true, isBuffer: false))
        {
            Write(call, _frame.StorageOf(instance));
        }
    }

    /// <summary>Follows a call that the language makes on a value, with no operation to show for it.</summary>
    private void Implicit(IOperation value, string name)
    {
        value = value.WithoutWidening();
        if (value.Type is INamedTypeSymbol { DeclaringSyntaxReferences.IsEmpty: false } type)
        {
            foreach (IMethodSymbol method in type.SelfAndBaseTypes().SelectMany(level => level.GetMembers(name))
                .OfType<IMethodSymbol>())
            {
                Enqueue(_frame.Enter(method, value, []));
            }
        }
    }

    /// <summary>Whether a method that fills a collection may keep a reference to a value or its parts.</summary>
    private static bool MayStore(IMethodSymbol method, IOperation value) => method.TypeArguments.Any(Frame.Refers)
        || Frame.ElementsRefer(method.ContainingType) || Frame.ElementsRefer(value.WithoutWidening().Type);

    /// <summary>Notes what code that we cannot see may do with the objects that it is given.</summary>
    private void HandOver(IOperation call, IMethodSymbol method, IEnumerable<IOperation> values, CallEffect effect)
    {
        string name = method.MethodKind is MethodKind.DelegateInvoke or MethodKind.Constructor
            ? method.ContainingType.Name
            : method.AsDeclared().Name;
        bool isFirst = true;
        foreach (IOperation value in values)
        {
            // Unseen code may reach whatever a new collection holds.
            bool isOpened = effect == CallEffect.Unknown && value.Type?.TypeKind != TypeKind.Delegate
                && Frame.Refers(value.Type) && Frame.ElementsRefer(value.WithoutWidening().Type);
            Origin origin = _frame.Of(value) | (isOpened ? _kept : default);
            bool isBuffer = value.Type is IArrayTypeSymbol or { Name: "Span" or "Array" };
            bool isTarget = KnownCalls.WritesTo(method, isFirst, isBuffer);
            isFirst = false;
            _effects.WritesOwnArrays |= effect != CallEffect.Reads && Frame.Refers(value.Type);
            if (effect == CallEffect.Writes && !isTarget && MayStore(method, value))
            {
                Hold([value]);
            }

            if (origin.Owner == Owner.Sample || value.Type?.Name == "ReadOnlySpan")
            {
                continue;
            }

            if (origin.Owner == Owner.Model || value.Type?.TypeKind == TypeKind.Delegate
                || (effect == CallEffect.Unknown && !isBuffer))
            {
                Opaque(call, $"what '{name}' does cannot be seen; if it keeps state between calls, threads take turns");
            }
            else if (effect == CallEffect.Writes && isTarget)
            {
                Write(call, origin);
            }
            else if (effect is CallEffect.Synchronised or CallEffect.Unknown)
            {
                // It may or may not write to a buffer: the model's own is copied, and any other is watched.
                Write(call, effect == CallEffect.Synchronised ? new(Owner.Copy)
                    : origin.Owner == Owner.Shared ? new(Owner.Unknown)
                    : origin);
            }
        }
    }
}

using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

/// <summary>
/// Finds the <see cref="Effects"/> of any C#, translatable or not, by visiting every method that has source. It keeps
/// its own stack, so deep expressions and long chains of calls are safe.
/// </summary>
internal sealed class EffectScanner
{
    private readonly ModelContext _model;
    private readonly Effects _effects = new();
    private readonly Queue<Frame> _frames = [];
    private readonly Dictionary<IMethodSymbol, HashSet<string>> _seen = new(SymbolEqualityComparer.Default);
    private Frame _frame = null!;

    private EffectScanner(ModelContext model) => _model = model;

    /// <param name="model">The model.</param>
    /// <param name="members">Fields, properties and methods, as used on the model.</param>
    public static Effects Scan(ModelContext model, IEnumerable<ISymbol> members)
    {
        var scanner = new EffectScanner(model);
        foreach (ISymbol member in members)
        {
            scanner.Start(member);
        }

        while (scanner._frames.Count > 0)
        {
            model.Cancellation.ThrowIfCancellationRequested();
            scanner.Walk(scanner._frames.Dequeue());
        }

        return scanner._effects;
    }

    private void Start(ISymbol member)
    {
        _effects.UsesVirtuals |= member.IsOverridable() && !_model.Type.IsSealed;
        if (_model.FindInput(member) is { } input)
        {
            _effects.Inputs.Add(input);
        }
        else if (((member as IPropertySymbol)?.GetMethod ?? member) is IMethodSymbol method && !method.IsAutomatic())
        {
            if (_model.BodyOf(method) is null)
            {
                _effects.IsOpaque = true;
                _effects.Obstacle ??= new(member.Locations[0], $"this project does not have the source of '{member.Name}'");
            }

            Enqueue(new(_model, method.OriginalDefinition, new(Owner.Model), isLocked: false));
        }
    }

    private void Enqueue(Frame frame)
    {
        (IMethodSymbol method, string context) = frame.Key;
        if (!_seen.TryGetValue(method, out HashSet<string>? contexts))
        {
            _seen[method] = contexts = [];
        }

        if (contexts.Add(context))
        {
            _frames.Enqueue(frame);
        }
    }

    private void Walk(Frame frame)
    {
        _frame = frame;
        var pending = new Stack<IOperation>(_model.BodyOf(frame.Method) is { } body ? [body] : []);
        while (pending.Count > 0)
        {
            // A local function is walked when it is called, once its arguments are known.
            if (pending.Pop() is not (ILocalFunctionOperation or INameOfOperation) and var operation)
            {
                Visit(operation);
                foreach (IOperation child in operation.ChildOperations.Reverse())
                {
                    pending.Push(child);
                }
            }
        }
    }

    private void Visit(IOperation operation)
    {
        switch (operation)
        {
            case IDeconstructionAssignmentOperation both:
                foreach (IOperation target in both.Target.DescendantsAndSelf().Where(part => part.Parent is ITupleOperation))
                {
                    Assign(target);
                }

                break;
            case ISimpleAssignmentOperation { IsRef: true }:
                break;
            case IAssignmentOperation assignment:
                Assign(assignment.Target);
                break;
            case IIncrementOrDecrementOperation step:
                Assign(step.Target);
                break;
            case IMemberReferenceOperation { Member: IFieldSymbol or IPropertySymbol } member:
                Read(member);
                break;
            case IMethodReferenceOperation group:
                Call(group, group.Method, group.Instance, [], group.IsVirtual);
                break;
            case IInvocationOperation call:
                Call(call, call.TargetMethod, call.Instance, call.Arguments, call.IsVirtual);
                break;
            case IObjectCreationOperation { Constructor: { } constructor } creation:
                Call(creation, constructor, null, creation.Arguments, isVirtual: false);
                HandOver(creation, constructor, creation.Arguments.Select(argument => argument.Value), CallEffect.Unknown);
                break;
            case IInstanceReferenceOperation or IParameterReferenceOperation when Escapes(operation):
                Opaque(operation, "it hands the model to other code");
                break;
            case IInvalidOperation or IDynamicInvocationOperation or IDynamicMemberReferenceOperation or IDynamicIndexerAccessOperation:
                Opaque(operation, "what this calls is not known at compile time");
                break;
        }

        if (((operation as IBinaryOperation)?.OperatorMethod ?? (operation as IUnaryOperation)?.OperatorMethod
            ?? (operation as IConversionOperation)?.OperatorMethod) is { } overloaded && _model.BodyOf(overloaded) is not null)
        {
            Enqueue(_frame.Enter(overloaded, null, []));
        }
    }

    private bool Escapes(IOperation reference) => _frame.Of(reference).Owner == Owner.Model
        && Frame.Ancestors(reference).FirstOrDefault(parent => parent is not IConversionOperation)
            is not (IMemberReferenceOperation or IInvocationOperation or IArgumentOperation or ILockOperation);

    private void Read(IMemberReferenceOperation reference)
    {
        if (_frame.Of(reference.Instance).Owner == Owner.Model && _model.FindInput(reference.Member) is { } input)
        {
            _effects.UsesVirtuals |= reference.Member.IsOverridable() && !_model.Type.IsSealed;
            _effects.Inputs.Add(input);
        }
        else if (reference is IPropertyReferenceOperation { Property.GetMethod: { } getter } property)
        {
            Call(property, getter, property.Instance, property.Arguments, IsVirtual(property));
        }
    }

    private static bool IsVirtual(IPropertyReferenceOperation property) =>
        property.Property.IsOverridable() && property.Instance?.Syntax is not Microsoft.CodeAnalysis.CSharp.Syntax.BaseExpressionSyntax;

    private void Assign(IOperation target)
    {
        if (target is IPropertyReferenceOperation { Property.SetMethod: { } setter } property && !setter.IsAutomatic())
        {
            Call(property, setter, property.Instance, property.Arguments, IsVirtual(property));
        }
        else if (target is IFieldReferenceOperation field && field.Field.GetAttributes().Any(a => a.AttributeClass?.Name == "ThreadStaticAttribute"))
        {
            Write(target, new(Owner.Copy));
        }
        else
        {
            Write(target, _frame.StorageOf(target));
        }
    }

    private void Call(IOperation call, IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments, bool isVirtual)
    {
        Owner receiver = _frame.Of(instance).Owner;
        if (isVirtual && receiver == Owner.Model && method.ContainingType.TypeKind != TypeKind.Interface)
        {
            _effects.UsesVirtuals |= !_model.Type.IsSealed;
            (method, isVirtual) = (_model.Resolve(method), false);
        }

        bool isSettled = !isVirtual || receiver == Owner.Sample || instance?.Type?.IsSealed == true && method.ContainingType.Is(instance.Type);
        if (method.AssociatedSymbol is IPropertySymbol && method.IsAutomatic() && isSettled)
        {
            return;
        }

        bool hasSource = _model.BodyOf(method) is not null;
        if (hasSource)
        {
            Enqueue(_frame.Enter(method, instance, arguments, IsLocked(call)));
        }

        if (!hasSource || !isSettled)
        {
            CallEffect effect = KnownCalls.Of(method);
            HandOver(call, method, arguments.Select(argument => argument.Value).Prepend(instance).OfType<IOperation>(), effect);
            foreach (IArgumentOperation argument in arguments.Where(given => given.Parameter?.RefKind is RefKind.Ref or RefKind.Out))
            {
                Write(call, effect == CallEffect.Synchronised ? new(Owner.Copy) : _frame.StorageOf(argument.Value));
            }

            if (instance?.Type is { IsValueType: true, IsRefLikeType: false } && effect != CallEffect.Reads && method.AssociatedSymbol is null)
            {
                Write(call, _frame.StorageOf(instance));
            }
        }
    }

    /// <summary>Notes what code that we cannot see may do with the objects that it is given.</summary>
    private void HandOver(IOperation call, IMethodSymbol method, IEnumerable<IOperation> values, CallEffect effect)
    {
        string name = method.MethodKind is MethodKind.DelegateInvoke or MethodKind.Constructor
            ? method.ContainingType.Name
            : (method.AssociatedSymbol ?? method).Name;
        bool isFirst = true;
        foreach (IOperation value in values)
        {
            // A mutator changes its receiver, or the arrays and spans that it is given; it only reads the rest.
            Origin origin = _frame.Of(value);
            bool isBuffer = value.Type is IArrayTypeSymbol or { Name: "Span" or "Array" };
            bool isTarget = (isFirst && (!method.IsStatic || method.IsExtensionMethod)) || isBuffer;
            isFirst = false;
            if (origin.Owner == Owner.Sample || value.Type?.Name == "ReadOnlySpan")
            {
                continue;
            }

            if (origin.Owner == Owner.Model || value.Type?.TypeKind == TypeKind.Delegate || (effect == CallEffect.Unknown && !isBuffer))
            {
                Opaque(call, $"we cannot see what '{name}' does, and it may keep state from call to call");
            }
            else if (effect == CallEffect.Writes && isTarget)
            {
                Write(call, origin);
            }
            else if (effect == CallEffect.Synchronised || effect == CallEffect.Unknown)
            {
                Write(call, origin.Owner == Owner.ModelArray && effect == CallEffect.Unknown ? origin : new(Owner.Copy));
            }
        }
    }

    private void Write(IOperation write, Origin origin)
    {
        if (origin.Owner == Owner.Sample)
        {
            return;
        }

        Location where = write.Syntax.GetLocation();
        _effects.Obstacle ??= new(where, "this may change something other than its own locals");
        if (origin.Owner == Owner.ModelArray && !IsLocked(write))
        {
            _effects.ScratchArrays.UnionWith(origin.Names!.Split(' '));
        }
        else if (origin.Owner == Owner.Shared && !IsLocked(write))
        {
            _effects.SharedWrites.Add((where, origin.Names ?? write.Syntax.ToString()));
        }
    }

    private bool IsLocked(IOperation operation) => _frame.IsLocked || Frame.Ancestors(operation).Any(parent => parent is ILockOperation);

    private void Opaque(IOperation operation, string why)
    {
        _effects.IsOpaque = true;
        _effects.Obstacle ??= new(operation.Syntax.GetLocation(), why);
    }
}

using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

/// <summary>
/// A method, with the origins of what it was called on and with. It traces each expression in the body back to its
/// origin, taking a local to be everything that is ever assigned to it.
/// </summary>
internal sealed class Frame(ModelContext model, IMethodSymbol method, Origin receiver, bool isLocked, int depth = 0)
{
    private const int DeepestCall = 6;

    private readonly Dictionary<ISymbol, Origin> _variables = new(SymbolEqualityComparer.Default);

    // The local that is being traced, and those that it has led to.
    private readonly List<ILocalSymbol> _tracing = [];

    public IMethodSymbol Method => method;

    /// <summary>Whether its caller holds a lock.</summary>
    public bool IsLocked => isLocked;

    /// <summary>Differs between frames that could have different effects.</summary>
    public (IMethodSymbol, string) Key =>
        (method, $"{receiver}{isLocked}{string.Concat(Parameters.Select(OriginOfParameter))}");

    private IEnumerable<IParameterSymbol> Parameters =>
        method.ContainingType?.ExtensionParameter is { } extended
            ? [extended, .. method.Parameters]
            : method.Parameters;

    /// <summary>Whether a value of the type leads to storage outside itself.</summary>
    public static bool Refers(ITypeSymbol? type) => type is { SpecialType: not SpecialType.System_String }
        && (!type.IsValueType || type.IsRefLikeType || type.Name is "Memory" or "ArraySegment");

    /// <summary>Whether a new collection with the elements of one of this type would share storage with it.</summary>
    public static bool ElementsRefer(ITypeSymbol? type) => type is IArrayTypeSymbol array
        ? Refers(array.ElementType)
        : type is INamedTypeSymbol named && named.TypeArguments.Any(Refers);

    /// <summary>The frame of a call that this one makes.</summary>
    public Frame Enter(
        IMethodSymbol callee, IOperation? instance, IEnumerable<IArgumentOperation> arguments, bool locked = false)
    {
        bool isLocal = callee.MethodKind == MethodKind.LocalFunction;
        Origin target = isLocal ? receiver : instance?.Type?.IsValueType == true ? StorageOf(instance) : Of(instance);
        var frame = new Frame(model, callee.Implementation(), target, isLocked || locked, depth + 1);
        foreach (KeyValuePair<ISymbol, Origin> captured in isLocal ? _variables : [])
        {
            frame._variables[captured.Key] = captured.Value;
        }

        foreach (IParameterSymbol parameter in frame.Parameters)
        {
            IOperation? value = parameter.ContainingSymbol is INamedTypeSymbol
                ? instance
                : arguments.FirstOrDefault(given => given.Parameter?.Ordinal == parameter.Ordinal)?.Value;
            if (value is not null || !isLocal)
            {
                frame._variables[parameter] =
                    (value is null || parameter.RefKind == RefKind.None ? default : StorageOf(value)) | Of(value);
            }
        }

        return frame;
    }

    /// <summary>What a reference or a span leads to.</summary>
    public Origin Of(IOperation? value) => value switch
    {
        null => default,
        IInstanceReferenceOperation self =>
            self.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance ? receiver : default,
        ISpreadOperation spread => Refers(spread.ElementType) ? Inside(Of(spread.Operand)) : default,
        _ => Refers(value.Type) ? Trace(value) : default,
    };

    /// <summary>What changes when this is assigned to.</summary>
    public Origin StorageOf(IOperation target) => target switch
    {
        IInstanceReferenceOperation => Of(target),
        ILocalReferenceOperation { Local.IsRef: true } local => OriginOfLocal(local),
        IParameterReferenceOperation { Parameter: var parameter } =>
            IsCaptured(parameter) ? receiver
            : parameter.RefKind == RefKind.None ? default
            : OriginOfParameter(parameter),
        IMemberReferenceOperation member => Holder(member),
        IArrayElementReferenceOperation element => Of(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => Of(element.Instance),
        IInlineArrayAccessOperation element => StorageOf(element.Instance),
        IConditionalOperation { IsRef: true, WhenFalse: { } other } choice =>
            StorageOf(choice.WhenTrue) | StorageOf(other),
        IInvocationOperation { TargetMethod.ReturnsByRef: true } call =>
            OfResult(call.TargetMethod, call.Instance, call.Arguments),
        _ => default,
    };

    private static Origin Inside(Origin holder) =>
        holder.Owner is Owner.Sample or Owner.Unknown ? holder : holder with { Owner = Owner.Shared };

    private Origin Trace(IOperation value)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        return value switch
        {
            IConversionOperation conversion => Of(conversion.Operand),
            IConditionalOperation choice => Of(choice.WhenTrue) | Of(choice.WhenFalse),
            ICoalesceOperation choice => Of(choice.Value) | Of(choice.WhenNull),
            ISwitchExpressionOperation choice => Union(choice.Arms.Select(arm => Of(arm.Value))),
            IAssignmentOperation assignment => Of(assignment.Target),
            IConditionalAccessOperation access => Of(access.WhenNotNull),
            IConditionalAccessInstanceOperation => Of(value.Ancestors().Prepend(value)
                .Select(inner => inner.Parent is IConditionalAccessOperation access && access.WhenNotNull == inner
                    ? access.Operation
                    : null)
                .FirstOrDefault(tested => tested is not null)),
            ILocalReferenceOperation local => OriginOfLocal(local),
            IParameterReferenceOperation { Parameter: var parameter } =>
                IsCaptured(parameter) ? OfMember(parameter, receiver) : OriginOfParameter(parameter),
            IPropertyReferenceOperation { Property.GetMethod: { } getter } property
                when !getter.IsAutomatic() && model.BodyOf(getter) is not null =>
                OfResult(getter, property.Instance, property.Arguments),

            // A struct in a local is a copy, but what it refers to is not.
            IMemberReferenceOperation { Instance: { } whole } member
                when !Refers(whole.Type) && Holder(member).Owner == Owner.Sample => new(Owner.Unknown),
            IMemberReferenceOperation member => OfMember(member.Member, Holder(member)),
            IArrayElementReferenceOperation element => Inside(Of(element.ArrayReference)),
            IWithOperation copy => Of(copy.Operand).Owner == Owner.Sample ? default : new(Owner.Unknown),
            IImplicitIndexerReferenceOperation slice => Of(slice.Instance),
            IInvocationOperation call => OfResult(call.TargetMethod, call.Instance, call.Arguments),
            _ => default,
        };
    }

    private static Origin Union(IEnumerable<Origin> origins) => origins.Aggregate(default(Origin), (a, b) => a | b);

    // A primary constructor's parameter that a method uses is a field in all but name.
    private bool IsCaptured(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } owner && !owner.Is(method);

    private Origin Holder(IMemberReferenceOperation member) => member.Instance switch
    {
        null => new(Owner.Shared, member.Member.Name),
        var instance when Refers(instance.Type) => Of(instance),
        var instance => StorageOf(instance) is var storage && storage.Owner == Owner.Model ? new(Owner.Copy) : storage,
    };

    private Origin OfMember(ISymbol member, Origin holder)
    {
        string name = member.AsDeclared().Name;

        // The runtime finds an array by its field, which a property that we cannot see does not lead it to.
        bool isStoredArray = member.ValueType() is IArrayTypeSymbol { ElementType.IsValueType: true }
            && (member is not IPropertySymbol { GetMethod: { } getter } || getter.IsAutomatic());
        return holder.Owner != Owner.Model ? Inside(holder with { Names = holder.Names ?? name })
            : model.FindInput(member) is not null ? new(Owner.Copy)
            : new(isStoredArray ? Owner.ModelArray : Owner.Shared, name);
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
                    : local.IsRef ? Of(loop.Collection)
                    : Inside(Of(loop.Collection));
            case IAssignmentOperation { Target: ILocalReferenceOperation target } assignment
                when target.Local.Is(local):
                return Assigned(assignment.Value);
            case IDeclarationPatternOperation pattern when pattern.DeclaredSymbol.Is(local):
                return pattern.Parent is IIsPatternOperation test ? Of(test.Value) : new(Owner.Unknown);
            case IRecursivePatternOperation pattern when pattern.DeclaredSymbol.Is(local):
                return pattern.Parent is IIsPatternOperation whole ? Of(whole.Value) : new(Owner.Unknown);
            case ILocalReferenceOperation use when use.Local.Is(local):
                bool isOverwritten = use.IsDeclaration || use.Parent
                    is ITupleOperation { Parent: IDeconstructionAssignmentOperation }
                    or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out };
                return isOverwritten ? new(Owner.Unknown) : default;
            default:
                return default;
        }
    }

    private Origin OfResult(IMethodSymbol callee, IOperation? instance, ImmutableArray<IArgumentOperation> arguments)
    {
        if (model.BodyOf(callee) is { } body)
        {
            Frame frame = Enter(callee, instance, arguments);
            return depth >= DeepestCall || (callee.IsOverridable() && Of(instance).Owner != Owner.Sample)
                ? new(Owner.Unknown)
                : Union(body.DescendantsAndSelf().OfType<IReturnOperation>().Select(result => result.ReturnedValue)
                    .OfType<IOperation>()
                    .Select(value => frame.Of(value) | (callee.ReturnsByRef ? frame.StorageOf(value) : default)));
        }

        // A span or a reference is a view of what it was made from. Anything else may be new, or a part of it.
        Origin from = Union(arguments.Select(argument => Of(argument.Value))) | Of(instance);
        bool isWhollyNew = callee.Name == "Clone"
            ? !ElementsRefer(instance?.WithoutWidening().Type)
            : callee.Name is "ToArray" or "ToList" && !ElementsRefer(callee.ReturnType);
        return callee.ReturnsByRef || callee.ReturnType.IsValueType ? from
            : from.Owner == Owner.Sample || isWhollyNew ? default
            : new(Owner.Unknown);
    }
}

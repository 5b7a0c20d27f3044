using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

/// <summary>
/// A method, with the origins of what it was called on and with. It traces each expression in the body back to its
/// origin.
/// </summary>
/// <param name="graph">The model's code.</param>
/// <param name="kept">The origin of whatever is found inside an object that the evaluation has made.</param>
/// <param name="method">The method.</param>
/// <param name="receiver">What it is called on.</param>
/// <param name="isLocked">Whether its caller holds a lock.</param>
/// <param name="depth">How many calls lead to it.</param>
internal sealed partial class Frame(
    CallGraph graph, Origin kept, IMethodSymbol method, Origin receiver, bool isLocked = false, int depth = 0)
{
    private const int DeepestCall = 6;

    private readonly Dictionary<ISymbol, Origin> _variables = new(SymbolEqualityComparer.Default);

    public IMethodSymbol Method => method;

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
        IMethodSymbol callee, IOperation? instance, IEnumerable<IArgumentOperation> arguments, bool locked = false) =>
        Enter(callee, instance, i => arguments.FirstOrDefault(given => given.Parameter?.Ordinal == i)?.Value, locked);

    /// <summary>The frame of an overloaded operator. An instance operator is called on its first operand.</summary>
    public Frame EnterOperator(IMethodSymbol overload, IOperation use, bool locked = false) => Enter(
        overload,
        overload.IsStatic ? null : use.ChildOperations.First(),
        i => use.ChildOperations.ElementAtOrDefault(overload.IsStatic ? i : i + 1),
        locked);

    /// <summary>What a reference or a span leads to.</summary>
    public Origin Of(IOperation? value) => value switch
    {
        null => default,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => receiver,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.PatternInput } => new(Owner.Unknown),
        IInstanceReferenceOperation => default,
        ISpreadOperation spread => Refers(spread.ElementType) ? ElementOf(spread.Operand) : default,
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

    /// <summary>What the elements of a collection lead to.</summary>
    public Origin ElementOf(IOperation collection) =>
        Refers(collection.Type) ? Inside(Of(collection)) : new(Owner.Unknown);

    private Frame Enter(IMethodSymbol callee, IOperation? instance, Func<int, IOperation?> argumentAt, bool locked)
    {
        bool isLocal = callee.MethodKind == MethodKind.LocalFunction;
        Origin target = isLocal ? receiver : instance?.Type?.IsValueType == true ? StorageOf(instance) : Of(instance);
        var frame = new Frame(graph, kept, callee.Implementation(), target, isLocked || locked, depth + 1);
        foreach (KeyValuePair<ISymbol, Origin> captured in isLocal ? _variables : [])
        {
            frame._variables[captured.Key] = captured.Value;
        }

        foreach (IParameterSymbol parameter in frame.Parameters)
        {
            IOperation? value =
                parameter.ContainingSymbol is INamedTypeSymbol ? instance : argumentAt(parameter.Ordinal);
            if (value is not null || !isLocal)
            {
                frame._variables[parameter] = value is null
                    ? kept
                    : (parameter.RefKind == RefKind.None ? default : StorageOf(value)) | Of(value);
            }
        }

        return frame;
    }

    private Origin Inside(Origin holder) => holder.Owner switch
    {
        Owner.Sample => kept,
        Owner.Unknown => holder,
        _ => holder with { Owner = Owner.Shared },
    };

    private Origin Trace(IOperation value)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        return value switch
        {
            not IAssignmentOperation when value.Overload() is { } overload && graph[overload] is { } body =>
                EnterOperator(overload, value).Returned(body),

            // A box holds a copy of the struct, but not of what that refers to.
            IConversionOperation
            {
                Operand: { Type: { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None } type }
                    and not IObjectCreationOperation,
            } when !Refers(type) => new(Owner.Unknown),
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
            IParameterReferenceOperation { Parameter: var parameter } when IsCaptured(parameter) =>
                parameter.ContainingType.IsValueType ? new(Owner.Unknown) : OfMember(parameter, receiver),
            IParameterReferenceOperation use => OriginOfValue(use.Parameter),
            IMemberReferenceOperation { Member: var member } when KnownCalls.IsPerThread(member) => new(Owner.Unknown),
            IPropertyReferenceOperation { Property.GetMethod: { } getter } property
                when !getter.IsAutomatic() && graph[getter] is not null =>
                OfResult(getter, property.Instance, property.Arguments),

            // A struct in a local is a copy, but what it refers to is not.
            IMemberReferenceOperation { Instance: { } whole } member
                when !Refers(whole.Type) && Holder(member).Owner == Owner.Sample => new(Owner.Unknown),
            IMemberReferenceOperation member => OfMember(member.Member, Holder(member)),

            // A range of an array is a new array.
            IArrayElementReferenceOperation { Indices: [{ Type.Name: "Range" }] } part =>
                ElementsRefer(part.Type) && Of(part.ArrayReference).Owner != Owner.Sample
                    ? new(Owner.Unknown)
                    : default,
            IArrayElementReferenceOperation element => ElementOf(element.ArrayReference),
            IWithOperation copy => Of(copy.Operand).Owner == Owner.Sample ? default : new(Owner.Unknown),
            IImplicitIndexerReferenceOperation { Argument.Type.Name: "Range" } slice => Of(slice.Instance),
            IImplicitIndexerReferenceOperation element => ElementOf(element.Instance),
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
            : graph.Model.FindInput(member) is not null ? new(Owner.Copy)
            : new(isStoredArray ? Owner.ModelArray : Owner.Shared, name);
    }

    private Origin OfResult(IMethodSymbol callee, IOperation? instance, ImmutableArray<IArgumentOperation> arguments)
    {
        if (graph[callee] is { } body)
        {
            return callee.IsOverridable() && Of(instance).Owner != Owner.Sample
                ? new(Owner.Unknown)
                : Enter(callee, instance, arguments).Returned(body) | (callee.IsOverridable() ? kept : default);
        }

        // A span or a reference is a view of what it was made from. Anything else may be new, or a part of it.
        IOperation[] given = [.. arguments.Select(argument => argument.Value).Append(instance).OfType<IOperation>()];
        Origin from = Union(given.Select(value =>
            !Refers(value.Type) && ElementsRefer(value.Type) ? new(Owner.Unknown) : Of(value)));
        return callee.ReturnsByRef || callee.ReturnType.IsValueType ? from
            : KnownCalls.MakesCopy(callee) ? default
            : from.Owner != Owner.Sample ? new(Owner.Unknown)
            : Array.Exists(given, value => Refers(value.Type)) ? kept
            : default;
    }

    private Origin Returned(CodeNode body) => depth > DeepestCall
        ? new(Owner.Unknown)
        : Union(body.Operations.OfType<IReturnOperation>().Select(result => result.ReturnedValue)
            .OfType<IOperation>()
            .Select(value => Of(value) | (method.ReturnsByRef ? StorageOf(value) : default)));
}

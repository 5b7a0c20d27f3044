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

    public IMethodSymbol Method => method;

    public Origin Receiver => receiver;

    /// <summary>Whether its caller holds a lock.</summary>
    public bool IsLocked => isLocked;

    /// <summary>Differs between frames that could have different effects.</summary>
    public (IMethodSymbol, string) Key => (method, $"{receiver}{isLocked}{string.Join("", method.Parameters.Select(OriginOfParameter))}");

    /// <summary>Whether a value of the type leads to storage outside itself.</summary>
    public static bool Refers(ITypeSymbol? type) =>
        type is { SpecialType: not SpecialType.System_String } && (!type.IsValueType || type.IsRefLikeType || type.Name == "Memory");

    /// <summary>The frame of a call that this one makes.</summary>
    public Frame Enter(IMethodSymbol callee, IOperation? instance, IEnumerable<IArgumentOperation> arguments, bool locked = false)
    {
        bool isLocal = callee.MethodKind == MethodKind.LocalFunction;
        Origin target = isLocal ? receiver : instance is null ? default : instance.Type?.IsValueType == true ? StorageOf(instance) : Of(instance);
        var frame = new Frame(model, callee.OriginalDefinition, target, isLocked || locked, depth + 1);
        foreach (KeyValuePair<ISymbol, Origin> captured in isLocal ? _variables : [])
        {
            frame._variables[captured.Key] = captured.Value;
        }

        foreach (IParameterSymbol parameter in frame.Method.Parameters)
        {
            IArgumentOperation? argument = arguments.FirstOrDefault(given => given.Parameter?.Ordinal == parameter.Ordinal);
            frame._variables[parameter] = argument is null ? default
                : (parameter.RefKind == RefKind.None ? default : StorageOf(argument.Value)) | Of(argument.Value);
        }

        return frame;
    }

    /// <summary>What a reference or a span leads to.</summary>
    public Origin Of(IOperation? value) => value switch
    {
        null => default,
        IInstanceReferenceOperation self => self.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance ? receiver : default,
        _ when !Refers(value.Type) => default,
        IConversionOperation conversion => Of(conversion.Operand),
        IConditionalOperation choice => Of(choice.WhenTrue) | Of(choice.WhenFalse),
        ICoalesceOperation choice => Of(choice.Value) | Of(choice.WhenNull),
        ISwitchExpressionOperation choice => choice.Arms.Aggregate(default(Origin), (all, arm) => all | Of(arm.Value)),
        IAssignmentOperation assignment => Of(assignment.Target),
        IConditionalAccessOperation access => Of(access.WhenNotNull),
        IConditionalAccessInstanceOperation => Of(Ancestors(value).OfType<IConditionalAccessOperation>().First().Operation),
        ILocalReferenceOperation local => OriginOfLocal(local),
        IParameterReferenceOperation { Parameter: var parameter } =>
            IsCaptured(parameter) ? OfMember(parameter, receiver) : OriginOfParameter(parameter),
        IFieldReferenceOperation field => OfMember(field.Field, Holder(field)),
        IPropertyReferenceOperation { Property.GetMethod: { } getter } property =>
            model.BodyOf(getter) is null || getter.IsAutomatic()
                ? OfMember(property.Property, Holder(property))
                : OfResult(getter, property.Instance, property.Arguments),
        IArrayElementReferenceOperation element => Inside(Of(element.ArrayReference)),
        IImplicitIndexerReferenceOperation slice => Of(slice.Instance),
        IInvocationOperation call => OfResult(call.TargetMethod, call.Instance, call.Arguments),
        _ => default,
    };

    /// <summary>What changes when this is assigned to.</summary>
    public Origin StorageOf(IOperation target) => target switch
    {
        IInstanceReferenceOperation => Of(target),
        ILocalReferenceOperation { Local.IsRef: true } local => OriginOfLocal(local),
        IParameterReferenceOperation { Parameter: var parameter } =>
            IsCaptured(parameter) ? receiver : parameter.RefKind == RefKind.None ? default : OriginOfParameter(parameter),
        IMemberReferenceOperation member => Holder(member),
        IArrayElementReferenceOperation element => Of(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => Of(element.Instance),
        IInlineArrayAccessOperation element => StorageOf(element.Instance),
        IInvocationOperation { TargetMethod.ReturnsByRef: true } call => OfResult(call.TargetMethod, call.Instance, call.Arguments),
        _ => default,
    };

    public static IEnumerable<IOperation> Ancestors(IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    private static Origin Inside(Origin holder) => holder.Owner == Owner.Sample ? default : holder with { Owner = Owner.Shared };

    // A primary constructor's parameter that a method uses is a field in all but name.
    private bool IsCaptured(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } owner && !owner.Is(method);

    private Origin Holder(IMemberReferenceOperation member) => member.Instance switch
    {
        null => new(Owner.Shared, member.Member.Name),
        var instance when Refers(instance.Type) => Of(instance),
        var instance => StorageOf(instance) is { Owner: Owner.Model } ? new(Owner.Copy) : StorageOf(instance),
    };

    private Origin OfMember(ISymbol member, Origin holder)
    {
        string name = ((member as IFieldSymbol)?.AssociatedSymbol ?? member).Name;
        return holder.Owner != Owner.Model ? Inside(holder with { Names = holder.Names ?? name })
            : model.FindInput(member) is not null ? new(Owner.Copy)
            : new(member.ValueType() is IArrayTypeSymbol { ElementType.IsValueType: true } ? Owner.ModelArray : Owner.Shared, name);
    }

    // Nothing says what a lambda is called with, so it may be anything.
    private Origin OriginOfParameter(IParameterSymbol parameter) =>
        _variables.TryGetValue(parameter, out Origin origin) ? origin
        : parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } ? new(Owner.Shared, parameter.Name)
        : default;

    private Origin OriginOfLocal(ILocalReferenceOperation reference)
    {
        ILocalSymbol local = reference.Local;
        if (_variables.TryGetValue(local, out Origin origin))
        {
            return origin;
        }

        // Two rounds, so that locals that are swapped each take in the other's origin.
        _variables[local] = default;
        List<IOperation> body = [.. Ancestors(reference).Last().Descendants()];
        foreach (IOperation operation in body.Concat(body))
        {
            _variables[local] |= operation switch
            {
                IVariableDeclaratorOperation { Parent: IForEachLoopOperation loop } declarator when declarator.Symbol.Is(local) =>
                    local.IsRef ? Of(loop.Collection) : Inside(Of(loop.Collection)),
                IVariableDeclaratorOperation declarator when declarator.Symbol.Is(local) => Assigned(declarator.GetVariableInitializer()?.Value),
                IAssignmentOperation { Target: ILocalReferenceOperation target } assignment when target.Local.Is(local) => Assigned(assignment.Value),
                IDeconstructionAssignmentOperation both when both.Target.Descendants().Any(part => (part as ILocalReferenceOperation)?.Local.Is(local) == true) =>
                    both.Value.DescendantsAndSelf().Aggregate(default(Origin), (all, part) => part is IInstanceReferenceOperation ? all : all | Of(part)),
                IIsPatternOperation { Pattern: IDeclarationPatternOperation pattern } test when pattern.DeclaredSymbol.Is(local) => Of(test.Value),
                _ => default,
            };
        }

        return _variables[local];

        Origin Assigned(IOperation? value) => value is not null && local.IsRef ? StorageOf(value) | Of(value) : Of(value);
    }

    private Origin OfResult(IMethodSymbol callee, IOperation? instance, ImmutableArray<IArgumentOperation> arguments)
    {
        if (model.BodyOf(callee) is { } body && depth < DeepestCall)
        {
            Frame frame = Enter(callee, instance, arguments);
            return body.DescendantsAndSelf().OfType<IReturnOperation>().Select(result => result.ReturnedValue).OfType<IOperation>()
                .Aggregate(default(Origin), (all, value) => all | frame.Of(value) | (callee.ReturnsByRef ? frame.StorageOf(value) : default));
        }

        // A span or a reference is a view of what it was made from; an array or a sequence from a library is new.
        return callee.ReturnsByRef || callee.ReturnType.IsValueType
            ? arguments.Aggregate(Of(instance), (all, argument) => all | Of(argument.Value))
            : callee.ReturnType is IArrayTypeSymbol || callee.Name == "Clone" ? default : Inside(Of(instance));
    }
}

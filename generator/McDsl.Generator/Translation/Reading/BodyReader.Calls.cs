using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Calls: to a function of our tree if the method has source, and else to the method itself, lane by lane.
internal sealed partial class BodyReader
{
    private Expr ReadCall(CallSite call, bool isVirtual)
    {
        bool onModel = IsModel(call.Instance);
        call = isVirtual && onModel ? call with { Method = _model.Resolve(call.Method) } : call;
        (IOperation use, IMethodSymbol method, IOperation? instance, var arguments) = call;
        bool isOverridden = isVirtual && !onModel && !(instance?.Type is { IsSealed: true } exact
            && exact.Is(method.ContainingType));
        if (_model.BodyOf(method) is not { } body || isOverridden)
        {
            string why = isOverridden ? "is virtual" : "has no source in this project and no vector form";
            return ReadLibraryCall(call) ?? CallPerSample(call, new(use, $"'{NameOf(method)}' {why}"));
        }

        if (MustInline(method, body) && Inlinable(method, instance, isVirtual: false) is not null)
        {
            Expr[] results = Inline(use, method, arguments);
            return results is [var result] ? result : new Literal(ScalarType.Void, null, "");
        }

        bool isLocal = method.MethodKind == MethodKind.LocalFunction, passesSelf = instance is not null && !onModel;
        Function function;
        try
        {
            if (HasReferenceParameters(method) || method.ContainingType.ExtensionParameter?.RefKind > RefKind.None)
            {
                throw new ObstacleException(use, $"'{NameOf(method)}' has ref or out parameters");
            }

            ITypeSymbol receiver = method.ContainingType.ExtensionParameter?.Type ?? method.ContainingType;
            ScalarType? self = passesSelf && !isLocal ? program.TypeOf(receiver, use.Syntax) : null;
            function = program.Read(method, self, use.Syntax.GetLocation());
        }
        catch (ObstacleException exception) when (!isLocal)
        {
            return CallPerSample(call, exception.Obstacle);
        }

        Expr value = new Call(function, ReadArguments(passesSelf && !isLocal ? Reader(instance!) : null, arguments));
        if (!function.WritesArrays || value.Operands.All(operand => operand.Type.FitsLanes))
        {
            return value;
        }

        // It may change its caller's array, and only statements keep their order.
        _writesArrays = true;
        return value.Type.Kind == Kind.Void ? value : Keep(value);
    }

    private static bool HasReferenceParameters(IMethodSymbol method) =>
        method.Parameters.Any(parameter => parameter.RefKind != RefKind.None);

    /// <summary>Evaluates the receiver and the arguments as they are written, and returns them as declared.</summary>
    private Expr[] ReadArguments(Func<Expr>? receiver, ImmutableArray<IArgumentOperation> arguments)
    {
        Func<Expr>[] first = receiver is null ? [] : [receiver];
        Expr[] values = InOrder(first.Concat(arguments.Select(argument => Reader(argument.Value))));
        IEnumerable<int> declared = Enumerable.Range(0, arguments.Length).OrderBy(i => arguments[i].Parameter!.Ordinal);
        return [.. values.Take(first.Length), .. declared.Select(i => values[first.Length + i])];
    }

    /// <summary>A call that we know to depend on its operands alone; null for any other.</summary>
    private Expr? ReadLibraryCall(CallSite call)
    {
        (IOperation use, IMethodSymbol method, IOperation? instance, var arguments) = call;
        INamedTypeSymbol owner = method.ContainingType;
        switch (method.Name, arguments)
        {
            case ("ToDouble", [{ Value.Type: { } from } argument]) when owner.IsNamed("System", "Convert")
                && ScalarType.Of(from).FitsLanes:
                return ToNumber(Read(argument.Value), ScalarType.Double, use.Syntax);
            case ("ToInt32", [{ Value.Type.SpecialType: SpecialType.System_Boolean } argument])
                when owner.IsNamed("System", "Convert"):
                return ToNumber(Read(argument.Value), ScalarType.Int, use.Syntax);
            case ("GetLength", [var dimension]) when owner.SpecialType == SpecialType.System_Array:
                return new Apply(ListRules.Extent, ScalarType.Int, use.Syntax, InOrder(instance!, dimension.Value));
            case ("AsSpan", [{ Value.Type: IArrayTypeSymbol } array]) when owner.IsNamed("System", "MemoryExtensions"):
                return Cast(Read(array.Value), use, isList: true, mayThrow: false);
            case ("GetValueOrDefault", []) when owner.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T:
                return Unwrap(Read(instance!), use.Type!, use);
            case ("HasFlag", [{ Value: IConversionOperation { Operand: { Type: { } type } flag } }])
                when owner.SpecialType == SpecialType.System_Enum && type.Is(instance!.Type) && type.IsIntEnum():
                Expr[] bits = InOrder([Reader(instance), () => Keep(Read(flag))]);
                Expr common = Counted(BinaryOperatorKind.And, bits[0], bits[1], use);
                return Compare(BinaryOperatorKind.Equals, common, bits[1], use);
        }

        if (MathRules.Find(method, []) is null)
        {
            return ReadAggregate(use, method, arguments);
        }

        Expr[] operands = ReadArguments(null, arguments);
        return new Apply(MathRules.Find(method, operands)!, TypeOf(use), use.Syntax, operands);
    }

    /// <summary>Keeps a call as it is, to be made for each active lane.</summary>
    /// <exception cref="ObstacleException">If not even that can be done.</exception>
    private Apply CallPerSample(CallSite call, Obstacle why)
    {
        (IOperation use, IMethodSymbol method, IOperation? instance, var arguments) = call;
        ISymbol member = method.AsDeclared();

        // Arguments come first: where one of them has no vector form, that is the construct to point at.
        bool hasReceiver = instance is not null && !IsModel(instance);
        Expr[] operands = ReadArguments(hasReceiver ? Reader(instance!) : null, arguments);

        // A struct's method would change only the copy that it is given.
        bool changesReceiver = instance?.Type is { IsValueType: true, IsReadOnly: false } && !method.IsReadOnly
            && (_model.BodyOf(method) is not null
                || (member is IMethodSymbol && KnownCalls.Of(method) != CallEffect.Reads));
        if (!ScalarType.Of(method.ReturnType).FitsLanes || HasReferenceParameters(method) || changesReceiver
            || !method.TypeArguments.All(program.CanName) || !CanReach(member, instance))
        {
            throw new ObstacleException(why);
        }

        string owner = OwnerText(member, instance, "ModelAt(samples.Lane(lane))");
        string holes =
            string.Join(", ", method.Parameters.Select((p, i) => ProgramReader.Hole(p, hasReceiver ? i + 1 : i)));
        string text = member switch
        {
            IPropertySymbol { IsIndexer: true } => $"{owner}[{holes}]",
            IPropertySymbol => $"{owner}.{Syntax.Identifier(member.Name)}",
            _ => $"{owner}.{Syntax.MethodName(method)}({holes})",
        };
        var rule = new Rule(NameOf(method), Yielding(method.ReturnType, text)) { PerSample = why, Cost = Costs.Heavy };
        return new(rule, ScalarType.Of(method.ReturnType), use.Syntax, operands);
    }

    /// <summary>A call of a method, or of a property's getter.</summary>
    private sealed record CallSite(
        IOperation Use, IMethodSymbol Method, IOperation? Instance, ImmutableArray<IArgumentOperation> Arguments);
}

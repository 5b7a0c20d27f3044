using McDsl.Generator.Analysis;
using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>A call of a method, or of a property's getter.</summary>
internal sealed record CallSite(
    IOperation Use, IMethodSymbol Method, IOperation? Instance, ImmutableArray<IArgumentOperation> Arguments);

/// <summary>Reads calls: of a function of the tree if the method has source, and else of the method itself.</summary>
internal sealed class CallReader(BodyContext context) : ConstructReader(context)
{
    public Expr ReadCall(CallSite call, bool isVirtual)
    {
        bool onModel = IsModel(call.Instance);
        call = isVirtual && onModel ? call with { Method = Model.Resolve(call.Method) } : call;
        (IOperation use, IMethodSymbol method, IOperation? instance, var arguments) = call;
        bool isOverridden = isVirtual && !onModel && !(instance?.Type is { IsSealed: true } exact
            && exact.Is(method.ContainingType));
        if (Program.Graph[method] is null || isOverridden)
        {
            string why = isOverridden ? "is virtual" : "has no source in this project and no vector form";
            return ReadLibraryCall(call) ?? CallPerSample(call, new(use, $"'{NameOf(method)}' {why}"));
        }

        if (InlineCalls.MustInline(method) && InlineCalls.Inlinable(method, instance, isVirtual: false) is not null)
        {
            return InlineCalls.ReadInline(use.Syntax, method, arguments);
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
            IrType? self = passesSelf && !isLocal ? Program.TypeOf(receiver, use.Syntax) : null;
            function = Program.Read(method, self, use.Syntax.GetLocation());
        }
        catch (ObstacleException exception) when (!isLocal)
        {
            return CallPerSample(call, exception.Obstacle);
        }

        Expr value = new Call(
            function, use.Syntax, ReadArguments(passesSelf && !isLocal ? Reader(instance!) : null, arguments));
        if (!function.WritesArrays || value.Operands.All(operand => operand.Type.FitsLanes))
        {
            return value;
        }

        // It may change its caller's array, and only statements keep their order.
        Context.WritesArrays = true;
        return value.Type.Kind == Kind.Void ? value : Keep(value);
    }

    private static bool HasReferenceParameters(IMethodSymbol method) =>
        method.Parameters.Any(parameter => parameter.RefKind != RefKind.None);

    /// <summary>Evaluates the receiver and the arguments as they are written, and returns them as declared.</summary>
    public Expr[] ReadArguments(Func<Expr>? receiver, ImmutableArray<IArgumentOperation> arguments)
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
                && IrType.Of(from).FitsLanes:
                return Expressions.ToNumber(Read(argument.Value), IrType.Double, use.Syntax);
            case ("ToInt32", [{ Value.Type.SpecialType: SpecialType.System_Boolean } argument])
                when owner.IsNamed("System", "Convert"):
                return Expressions.ToNumber(Read(argument.Value), IrType.Int, use.Syntax);
            case ("GetLength", [var dimension]) when owner.SpecialType == SpecialType.System_Array:
                return new Apply(ListReader.Extent, IrType.Int, use.Syntax, InOrder(instance!, dimension.Value));
            case ("AsSpan", [{ Value.Type: IArrayTypeSymbol } array]) when owner.IsNamed("System", "MemoryExtensions"):
                return Expressions.Cast(Read(array.Value), use, isList: true, mayThrow: false);
            case ("GetValueOrDefault", []) when owner.IsNullable():
                return Patterns.Unwrap(Read(instance!), use.Type!, use);
            case ("HasFlag", [{ Value: IConversionOperation { Operand: { Type: { } type } flag } }])
                when owner.SpecialType == SpecialType.System_Enum && type.Is(instance!.Type) && type.IsIntEnum():
                Expr[] bits = InOrder([Reader(instance), () => Keep(Read(flag))]);
                Expr common = Expressions.Counted(Opcode.And, bits[0], bits[1], use);
                return Expressions.Compare(Opcode.Equal, common, bits[1], use);
        }

        if (!MathFunctions.Has(method))
        {
            return Lists.ReadReduction(use, method, arguments);
        }

        Expr[] operands = ReadArguments(null, arguments);
        return new Apply(MathFunctions.Of(method, operands), TypeOf(use), use.Syntax, operands);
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
            && (Program.Graph[method] is not null
                || (member is IMethodSymbol && KnownCalls.Of(method) != CallEffect.Reads));
        if (!IrType.Of(method.ReturnType).FitsLanes || HasReferenceParameters(method) || changesReceiver
            || !method.TypeArguments.All(Program.CanName) || !Members.CanReach(member, instance))
        {
            throw new ObstacleException(why);
        }

        Op op = Members.Use(Opcode.Opaque, method, instance) with
        {
            Name = NameOf(method),
            Obstacle = why,
            MayThrow = true,
            Cost = Costs.Heavy,
        };
        return new(op, IrType.Of(method.ReturnType), use.Syntax, operands);
    }
}

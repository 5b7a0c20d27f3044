using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads tuples. One of numbers becomes an aggregate wherever no code needs it whole.</summary>
internal sealed class TupleReader(BodyContext context) : ConstructReader(context)
{
    public Variable? SplitVariable(IOperation? reference) =>
        MemberReader.SymbolOf(reference) is { } symbol && Context.Variables.TryGetValue(symbol, out Variable? variable)
        && variable.Type.Kind == Kind.Aggregate
            ? variable
            : null;

    public Variable? SplitPart(IFieldReferenceOperation field) =>
        SplitVariable(field.Instance)?.Parts[PartIndex(field)];

    /// <summary>Reads a field, which may be one part of a tuple.</summary>
    public Expr ReadField(IFieldReferenceOperation field) => SplitPart(field) is { } part ? new VariableRead(part)
        : IrType.Aggregate(field.Instance?.Type) is not null ? ReadParts(field.Instance!)[PartIndex(field)]
        : Members.ReadStored(field);

    public Expr ReadAggregate(IOperation whole)
    {
        using ProgramReader.Nesting nesting = Program.Enter(whole);
        IrType type = IrType.Aggregate(whole.Type) ?? throw Unsupported(whole);
        Apply Pack(Expr[] parts) => new(
            new(Opcode.Pack) { Cost = 0 },
            type,
            whole.Syntax,
            [.. parts.Zip(type.Parts, (part, to) => Expressions.Coerce(part, to.Type, whole))]);

        return whole switch
        {
            ITupleOperation tuple => Pack(InOrder(tuple.Elements)),
            IConversionOperation { Operand: IThrowOperation } => Expressions.Failure(type),
            IConversionOperation { OperatorMethod: null, Operand: var same } when IrType.Aggregate(same.Type)?.Parts
                .Select(part => part.Type).SequenceEqual(type.Parts.Select(part => part.Type)) == true =>
                    ReadAggregate(same),
            _ when SplitVariable(whole) is { } variable => new VariableRead(variable),
            IConditionalOperation or ISwitchExpressionOperation => Choices.ReadChoice(whole, type),
            IInvocationOperation call when InlineCalls.Inlinable(call.TargetMethod, call.Instance, call.IsVirtual)
                is { } method => InlineCalls.ReadInline(call.Syntax, method, call.Arguments),
            IPropertyReferenceOperation { Property.GetMethod: { } getter } property
                when InlineCalls.Inlinable(getter, property.Instance, property.IsVirtual()) is { } method =>
                InlineCalls.ReadInline(property.Syntax, method, property.Arguments),
            _ => Pack(Unpack(whole)),
        };
    }

    /// <summary>The parts of a tuple or a positional record, each already evaluated.</summary>
    public Expr[] ReadParts(IOperation whole)
    {
        using ProgramReader.Nesting nesting = Program.Enter(whole);
        if (whole is ITupleOperation tuple)
        {
            return [.. tuple.Elements.Select(part => Keep(Read(part)))];
        }

        if (IrType.Aggregate(whole.Type) is null)
        {
            return Unpack(whole);
        }

        Expr value = ReadAggregate(whole);
        IEnumerable<Expr> parts = value switch
        {
            Apply pack => pack.Operands,
            Literal => value.Type.Parts.Select(part => Literal.Default(part.Type)),
            _ => (value as VariableRead ?? (VariableRead)Keep(value)).Variable.Parts
                .Select(part => new VariableRead(part)),
        };
        return [.. parts.Select(part => Keep(part))];
    }

    /// <summary>The parts of a value that is held whole.</summary>
    public Expr[] PartsOf(Expr whole, ITypeSymbol type, IOperation use)
    {
        IEnumerable<ISymbol?> members = type switch
        {
            INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.Select(e => e.CorrespondingTupleField!),
            _ when type.GetMembers("Deconstruct") is [IMethodSymbol { IsImplicitlyDeclared: true } positional] =>
                positional.Parameters.Select(parameter => type.GetMembers(parameter.Name).FirstOrDefault()),
            _ => throw new ObstacleException(use, "only tuples and positional records are deconstructed"),
        };
        Expr Part(ISymbol? member) => member is IFieldSymbol
            || (member is IPropertySymbol { GetMethod: { } getter } && getter.IsAutomatic() && !member.IsOverridable())
                ? Keep(Members.Stored(new(Opcode.Field, member, Receiver.FirstOperand), use.Syntax, whole))
                : throw Unsupported(use);

        return [.. members.Select(Part)];
    }

    private static int PartIndex(IFieldReferenceOperation part) => part.Field.CorrespondingTupleField!.Name[4] - '1';

    /// <summary>The parts of what is not an aggregate as it stands.</summary>
    private Expr[] Unpack(IOperation whole) => whole switch
    {
        IConversionOperation { OperatorMethod: null } conversion => ReadParts(conversion.Operand),
        IInvocationOperation call
            when IrType.Aggregate(call.Type) is not null && MathFunctions.Has(call.TargetMethod) =>
            ReadPair(call),
        _ => PartsOf(Keep(Read(whole)), whole.Type!, whole),
    };

    /// <summary>The library's functions that return two values.</summary>
    private Expr[] ReadPair(IInvocationOperation call)
    {
        Expr[] x = [.. Calls.ReadArguments(null, call.Arguments).Select(argument => Keep(argument))];
        Expr Divided(Opcode code) => Keep(Expressions.Binary(code, x[0], x[1], x[0].Type, isChecked: false, call));
        Expr Part(string name) => Keep(new Apply(
            MathFunctions.Of(call.TargetMethod.ContainingType.GetMembers(name).OfType<IMethodSymbol>().First(), x),
            IrType.Double,
            call.Syntax,
            x));

        return call.TargetMethod.Name switch
        {
            "SinCos" => [Part("Sin"), Part("Cos")],
            "SinCosPi" => [Part("SinPi"), Part("CosPi")],
            "DivRem" => [Divided(Opcode.Divide), Divided(Opcode.Remainder)],
            _ => throw Unsupported(call),
        };
    }
}

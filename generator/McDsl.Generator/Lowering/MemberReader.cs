using McDsl.Generator.Ir;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Lowering;

/// <summary>Reads variables, fields and properties.</summary>
internal sealed class MemberReader(BodyContext context) : ConstructReader(context)
{
    public static ISymbol? SymbolOf(IOperation? reference) =>
        (ISymbol?)(reference as ILocalReferenceOperation)?.Local
            ?? (reference as IParameterReferenceOperation)?.Parameter;

    public Expr ReadVariable(IOperation reference)
    {
        ISymbol symbol = SymbolOf(reference)!;
        if (Context.Variables.TryGetValue(symbol, out Variable? variable) && variable.Type.Kind != Kind.Aggregate)
        {
            return new VariableRead(variable);
        }

        if (symbol is not IParameterSymbol { ContainingSymbol.Name: ".ctor" } held)
        {
            throw new ObstacleException(reference, $"vector code cannot use '{symbol.Name}' whole");
        }

        // A primary constructor's parameter that a method uses is a field in all but name.
        var op = new MemberOp(Opcode.Field, held, Context.Self is null ? Receiver.Model : Receiver.FirstOperand);
        return Context.Self is not null
            ? Stored(Hidden(op, reference), reference.Syntax, new VariableRead(Context.Self))
            : Stored(held.ContainingType.Is(Model.Type) ? op : Hidden(op, reference), reference.Syntax);
    }

    /// <summary>Reads a field, or a property that is no more than one.</summary>
    public Expr ReadStored(IMemberReferenceOperation reference, ISymbol? resolved = null)
    {
        (ISymbol member, IOperation? instance) = (resolved ?? reference.Member, reference.Instance);
        member = (member as IFieldSymbol)?.CorrespondingTupleField ?? member;
        if (IsModel(instance) && Model.FindInput(member) is { } input)
        {
            return new InputRead(TypeOf(reference), Program.InputOf(input));
        }

        Expr[] holder = instance is null || IsModel(instance) ? [] : [Read(instance)];
        MemberOp op = Use(Opcode.Field, member, instance);
        return Stored(CanReach(member, instance) ? op : Hidden(op, reference), reference.Syntax, holder);
    }

    public Apply Stored(MemberOp op, SyntaxNode use, params Expr[] holder) => new(
        op with
        {
            Name = op.Member.AsDeclared().Name,
            MayThrow = holder.Length > 0 && !op.Member.ContainingType.IsValueType,
            Cost = 0,
        },
        Program.TypeOf(op.Member.ValueType(), use),
        use,
        holder);

    /// <summary>Whether generated code can name the member, and means the same by it.</summary>
    public bool CanReach(ISymbol member, IOperation? instance)
    {
        ITypeSymbol? through = IsModel(instance) ? Model.Type : instance?.Type;
        bool isBase = instance?.Syntax is BaseExpressionSyntax;
        return member is not IFieldSymbol { AssociatedSymbol: not null }
            && (member is not IPropertySymbol { GetMethod: { } getter } || Model.CanAccess(getter, through))
            && (IsModel(instance)
                ? Model.CanReach(member) && !(isBase && !Model.Resolve(member).Is(member))
                : Model.CanAccess(member, through) && Program.CanName(member.ContainingType)
                    && !(isBase && member.IsOverridable()));
    }

    public MemberOp Use(Opcode code, ISymbol member, IOperation? instance)
    {
        if (instance is null || IsModel(instance))
        {
            return new(code, member, instance is null ? Receiver.Type : Receiver.Model);
        }

        // A method of a base class reads that class's members, whatever its subclass hides.
        bool needsCast = instance.Type!.IsIntEnum()
            || (instance is IInstanceReferenceOperation && Context.Self!.Type != IrType.Of(instance.Type!));
        return new(code, member, Receiver.FirstOperand) { Through = needsCast ? instance.Type : null };
    }

    private static bool IsInFileLocalType(INamedTypeSymbol? type) =>
        type is not null && (type.IsFileLocal || IsInFileLocalType(type.ContainingType));

    /// <summary>Marks a field as one to read through an unsafe accessor, provided that one can be declared.</summary>
    private MemberOp Hidden(MemberOp op, IOperation use)
    {
        (ISymbol member, INamedTypeSymbol owner) = (op.Member, op.Member.ContainingType);
        return owner.IsGenericType || IsInFileLocalType(owner) || owner.IsRefLikeType
            || !Program.CanName(member.ValueType()!) || !(member.IsStatic || Program.CanName(owner))
            || !owner.ContainingAssembly.Is(Model.Compilation.Assembly)
            ? throw new ObstacleException(use, $"generated code cannot reach '{member.AsDeclared().Name}'")
            : op with { IsHidden = true };
    }

    public Expr ReadProperty(IPropertyReferenceOperation reference)
    {
        (IPropertySymbol property, IOperation? instance) = (reference.Property, reference.Instance);
        if (ListType.Of(instance?.Type) is { } list && property.Name is "Length" or "Count")
        {
            return new Apply(list.Length, IrType.Int, reference.Syntax, Read(instance!));
        }

        if (property.ContainingType.IsNullable())
        {
            string name = property.Name;
            Op op = Use(Opcode.Field, property, instance) with { Name = name, MayThrow = name == "Value" };
            return new Apply(op, TypeOf(reference), reference.Syntax, Read(instance!));
        }

        bool onModel = IsModel(instance);
        property = reference.IsVirtual() && onModel ? Model.Resolve(property) : property;
        IMethodSymbol getter = property.Accessor(level => level.GetMethod) ?? throw Unsupported(reference);

        // A time's properties are only arithmetic on it.
        bool isOfTime = instance?.Type is { Name: "TimeSpan" or "DateTime" or "DateOnly" } time
            && time.NamespaceName() == "System";
        return getter.IsAutomatic() || isOfTime || (onModel && Model.FindInput(property) is not null)
            ? ReadStored(reference, getter.AssociatedSymbol)
            : Calls.ReadCall(new(reference, getter, instance, reference.Arguments), reference.IsVirtual() && !onModel);
    }
}

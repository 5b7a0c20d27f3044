using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

internal sealed partial class BodyReader
{
    private bool IsModel(IOperation? instance) =>
        _self is null && instance is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };

    /// <summary>Text that gives a value of a type, cast to <see cref="int"/> if that is how we hold it.</summary>
    private static Template Yielding(ITypeSymbol type, string text) => ProgramReader.IsIntEnum(type) ? new("(int)" + text, Binding.Prefix) : new(text);

    private Expr ReadVariable(IOperation reference)
    {
        ISymbol symbol = (reference as ILocalReferenceOperation)?.Local ?? (ISymbol)((IParameterReferenceOperation)reference).Parameter;
        if (_variables.TryGetValue(symbol, out Variable? variable))
        {
            return new VariableRead(variable);
        }

        return symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter
            && _self is null && parameter.ContainingType.Is(_model.Type)
            ? new Apply(new(parameter.Name, Yielding(parameter.Type, "Model." + _model.Capture(parameter))), TypeOf(reference), reference.Syntax)
            : throw new ObstacleException(reference, $"generated code cannot reach '{symbol.Name}'");
    }

    /// <summary>Reads a field, or a property that is no more than one.</summary>
    private Expr ReadStored(IMemberReferenceOperation reference, ISymbol? resolved = null)
    {
        ISymbol member = resolved ?? reference.Member;
        member = (member as IFieldSymbol)?.CorrespondingTupleField ?? member;
        ScalarType type = TypeOf(reference);
        if (IsModel(reference.Instance) && _model.FindInput(member) is { } input)
        {
            return new InputRead(type, input);
        }

        (string owner, Expr[] operands) = ReadOwner(reference, member, reference.Instance, "Model");
        var rule = new Rule(member.Name, Yielding(reference.Type!, $"{owner}.{Syntax.Identifier(member.Name)}"))
        {
            MayThrow = operands.Length > 0 && reference.Instance!.Type is not { IsValueType: true },
            Cost = 0,
        };
        return new Apply(rule, type, reference.Syntax, operands);
    }

    /// <summary>The text before the dot of a member access, and the operand that fills its hole if it has one.</summary>
    private (string Owner, Expr[] Operands) ReadOwner(IOperation access, ISymbol member, IOperation? instance, string modelText)
    {
        bool isReachable = member is not IFieldSymbol { AssociatedSymbol: not null } && (IsModel(instance)
            ? _model.CanReach(member) && !(instance!.Syntax is BaseExpressionSyntax && !_model.Resolve(member).Is(member))
            : _model.CanAccess(member, instance?.Type) && program.CanName(member.ContainingType));
        if (!isReachable || (member is IPropertySymbol { GetMethod: { } getter } && !_model.CanAccess(getter, IsModel(instance) ? _model.Type : instance?.Type)))
        {
            throw new ObstacleException(access, $"generated code cannot reach '{((member as IFieldSymbol)?.AssociatedSymbol ?? member).Name}'");
        }

        if (instance is null || IsModel(instance))
        {
            return (instance is null ? Syntax.TypeName(member.ContainingType) : modelText, []);
        }

        // A method of a base class reads that class's members, whatever its subclass hides.
        Expr value = Read(instance);
        bool needsCast = instance is IInstanceReferenceOperation || ProgramReader.IsIntEnum(instance.Type!);
        return (needsCast && value.Type.Name != Syntax.TypeName(instance.Type!) ? $"(({Syntax.TypeName(instance.Type!)}){{0:4}})" : "{0:4}", [value]);
    }

    private Expr ReadProperty(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = reference.Property;
        if (ListRules.For(reference.Instance?.Type) is { } list && (property.IsIndexer || property.Name is "Length" or "Count"))
        {
            return property.IsIndexer
                ? ReadElement(reference, reference.Instance!, [.. reference.Arguments.Select(argument => argument.Value)])
                : new Apply(list.Length, ScalarType.Int, reference.Syntax, Read(reference.Instance!));
        }

        bool isVirtual = property.IsOverridable() && reference.Instance?.Syntax is not BaseExpressionSyntax;
        property = isVirtual && IsModel(reference.Instance) ? _model.Resolve(property) : property;
        IMethodSymbol getter = property.SelfAndOverridden().Select(level => ((IPropertySymbol)level).GetMethod).FirstOrDefault(found => found is not null)
            ?? throw Unsupported(reference);
        if (property.ContainingType.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T)
        {
            var rule = new Rule(property.Name, Yielding(property.Type, "{0:4}." + property.Name)) { MayThrow = true };
            return new Apply(rule, TypeOf(reference), reference.Syntax, Read(reference.Instance!));
        }

        return getter.IsAutomatic() || (IsModel(reference.Instance) && _model.FindInput(property) is not null)
            ? ReadStored(reference, property)
            : ReadCall(reference, getter, reference.Instance, reference.Arguments, isVirtual && !IsModel(reference.Instance));
    }

    private Apply ReadElement(IOperation element, IOperation items, ImmutableArray<IOperation> indices)
    {
        ListRules list = ListRules.For(items.Type) ?? throw Unsupported(element);
        if (indices is [IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd])
        {
            Expr kept = Keep(Read(items), "items"), length = new Apply(list.Length, ScalarType.Int, element.Syntax, kept);
            Expr index = Binary(BinaryOperatorKind.Subtract, length, Read(fromEnd.Operand), ScalarType.Int, isChecked: false, element);
            return new(list.Element, TypeOf(element), element.Syntax, kept, index);
        }

        Expr[] operands = InOrder(indices.Prepend(items));
        return operands.Skip(1).All(index => index.Type.IsInteger)
            ? new(list.Element, TypeOf(element), element.Syntax, operands)
            : throw new ObstacleException(element, "only indices of type int or long are translated");
    }
}

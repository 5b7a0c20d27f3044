using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Variables, fields and properties.
internal sealed partial class BodyReader
{
    private static ISymbol? SymbolOf(IOperation? reference) =>
        (ISymbol?)(reference as ILocalReferenceOperation)?.Local
            ?? (reference as IParameterReferenceOperation)?.Parameter;

    /// <summary>Text that gives a value of a type, cast to <see cref="int"/> if that is how we hold it.</summary>
    private static Template Yielding(ITypeSymbol type, string text) =>
        type.IsIntEnum() ? new("(int)" + text, Binding.Prefix) : new(text);

    private bool IsModel(IOperation? instance) => _self is null
        && instance is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };

    private Expr ReadVariable(IOperation reference)
    {
        ISymbol symbol = SymbolOf(reference)!;
        if (_variables.TryGetValue(symbol, out Variable? variable))
        {
            return new VariableRead(variable);
        }

        if (symbol is not IParameterSymbol { ContainingSymbol.Name: ".ctor" } held)
        {
            throw new ObstacleException(reference, $"vector code cannot use '{symbol.Name}' whole");
        }

        // A primary constructor's parameter that a method uses is a field in all but name.
        return _self is not null
            ? Stored(held, $"{program.Accessor(held, reference)}({{0}})", reference, new VariableRead(_self))
            : held.ContainingType.Is(_model.Type) ? Stored(held, "Model." + _model.Capture(held), reference)
            : Stored(held, $"{program.Accessor(held, reference)}(Model)", reference);
    }

    /// <summary>Reads a field, or a property that is no more than one.</summary>
    private Expr ReadStored(IMemberReferenceOperation reference, ISymbol? resolved = null)
    {
        (ISymbol member, IOperation? instance) = (resolved ?? reference.Member, reference.Instance);
        member = (member as IFieldSymbol)?.CorrespondingTupleField ?? member;
        if (IsModel(instance) && _model.FindInput(member) is { } input)
        {
            return new InputRead(TypeOf(reference), input);
        }

        Expr[] holder = instance is null || IsModel(instance) ? [] : [Read(instance)];
        string text = CanReach(member, instance)
            ? $"{OwnerText(member, instance, "Model")}.{Syntax.Identifier(member.Name)}"
            : $"{program.Accessor(member, reference)}({(instance is null ? "null" : holder is [] ? "Model" : "{0}")})";
        return Stored(member, text, reference, holder);
    }

    private Apply Stored(ISymbol member, string text, IOperation use, params Expr[] holder)
    {
        (string name, ITypeSymbol type) = (member.AsDeclared().Name, member.ValueType()!);
        var rule = new Rule(name, Yielding(type, text))
        {
            MayThrow = holder.Length > 0 && !member.ContainingType.IsValueType,
            Cost = 0,
            Phrase = holder.Length > 0 ? "{0}" + Syntax.Pascal(name) : null,
        };
        return new(rule, program.TypeOf(type, use.Syntax), use.Syntax, holder);
    }

    /// <summary>Whether generated code can name the member, and means the same by it.</summary>
    private bool CanReach(ISymbol member, IOperation? instance)
    {
        ITypeSymbol? through = IsModel(instance) ? _model.Type : instance?.Type;
        bool isBase = instance?.Syntax is BaseExpressionSyntax;
        return member is not IFieldSymbol { AssociatedSymbol: not null }
            && (member is not IPropertySymbol { GetMethod: { } getter } || _model.CanAccess(getter, through))
            && (IsModel(instance)
                ? _model.CanReach(member) && !(isBase && !_model.Resolve(member).Is(member))
                : _model.CanAccess(member, through) && program.CanName(member.ContainingType)
                    && !(isBase && member.IsOverridable()));
    }

    /// <summary>The text before the dot of a member access, with a hole for any object other than the model.</summary>
    private string OwnerText(ISymbol member, IOperation? instance, string modelText)
    {
        if (instance is null || IsModel(instance))
        {
            return instance is null ? Syntax.TypeName(member.ContainingType) : modelText;
        }

        // A method of a base class reads that class's members, whatever its subclass hides.
        string type = Syntax.TypeName(instance.Type!);
        bool needsCast = instance.Type!.IsIntEnum()
            || (instance is IInstanceReferenceOperation && _self!.Type.Name != type);
        return needsCast ? $"(({type}){{0:4}})" : "{0:4}";
    }

    private Expr ReadProperty(IPropertyReferenceOperation reference)
    {
        (IPropertySymbol property, IOperation? instance) = (reference.Property, reference.Instance);
        if (ListRules.For(instance?.Type) is { } list && property.Name is "Length" or "Count")
        {
            return new Apply(list.Length, ScalarType.Int, reference.Syntax, Read(instance!));
        }

        if (property.ContainingType.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T)
        {
            var rule = new Rule(property.Name, Yielding(property.Type, "{0:4}." + property.Name))
            {
                MayThrow = property.Name == "Value",
                Phrase = "{0}" + property.Name,
            };
            return new Apply(rule, TypeOf(reference), reference.Syntax, Read(instance!));
        }

        bool onModel = IsModel(instance);
        property = reference.IsVirtual() && onModel ? _model.Resolve(property) : property;
        IMethodSymbol getter = property.Accessor(level => level.GetMethod) ?? throw Unsupported(reference);

        // A time's properties are only arithmetic on it.
        bool isOfTime = instance?.Type is { Name: "TimeSpan" or "DateTime" or "DateOnly" } time
            && time.NamespaceName() == "System";
        return getter.IsAutomatic() || isOfTime || (onModel && _model.FindInput(property) is not null)
            ? ReadStored(reference, getter.AssociatedSymbol)
            : ReadCall(new(reference, getter, instance, reference.Arguments), reference.IsVirtual() && !onModel);
    }
}

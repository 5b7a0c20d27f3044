namespace McDsl.Generator.Declarations;

/// <summary>A member of the model that has a distribution attribute.</summary>
internal sealed class ModelInput(ISymbol symbol, AttributeData attribute)
{
    public ISymbol Symbol => symbol;

    public AttributeData Attribute => attribute;

    public string Name => symbol.Name;

    public bool IsArray => symbol.ValueType() is IArrayTypeSymbol { Rank: 1 };

    public ITypeSymbol ElementType =>
        IsArray ? ((IArrayTypeSymbol)symbol.ValueType()!).ElementType : symbol.ValueType()!;

    /// <summary>Null if the law is known only at run time.</summary>
    public Law? Law => Law.Named(attribute.ShortName());

    /// <summary>The field behind a property whose accessors do no more than read and write it.</summary>
    public IFieldSymbol? Field { get; init; }

    /// <summary>Whether it is a property with code of its own, which only the model's own methods can honour.</summary>
    public bool HasAccessorCode => Field is null && symbol is IPropertySymbol property
        && new[] { property.Accessor(p => p.GetMethod), property.Accessor(p => p.SetMethod) }
            .Any(accessor => accessor?.IsAutomatic() == false);
}

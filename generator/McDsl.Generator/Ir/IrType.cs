namespace McDsl.Generator.Ir;

/// <summary>The types that vector lanes can hold, and the rest.</summary>
internal enum Kind
{
    Double,

    /// <summary>An <see cref="int"/>, or an enum that is stored as one.</summary>
    Int,
    Long,
    Bool,

    /// <summary>Held as a scalar; or, if it differs by sample, computed lane by lane where it is used.</summary>
    Other,

    /// <summary>A tuple that is to be split into its parts. One that is held whole is <see cref="Other"/>.</summary>
    Aggregate,

    /// <summary>The runtime's number that remembers its arms. Only margin forms have these.</summary>
    Margin,
    Void,
}

/// <summary>The type of a value in the user's code. Only one that no lane can hold keeps its symbol.</summary>
internal sealed record IrType(Kind Kind, ITypeSymbol? Symbol = null)
{
    public static readonly IrType Double = new(Kind.Double);
    public static readonly IrType Int = new(Kind.Int);
    public static readonly IrType Long = new(Kind.Long);
    public static readonly IrType Bool = new(Kind.Bool);
    public static readonly IrType Margin = new(Kind.Margin);
    public static readonly IrType Void = new(Kind.Void);

    public bool FitsLanes => Kind < Kind.Other;

    public bool IsInteger => Kind is Kind.Int or Kind.Long;

    public bool HasNaN => Kind == Kind.Double
        || Unwrapped?.SpecialType is SpecialType.System_Double or SpecialType.System_Single;

    public bool IsDecimal => Unwrapped?.SpecialType == SpecialType.System_Decimal;

    /// <summary>What a nullable holds, or else the type itself.</summary>
    public ITypeSymbol? Unwrapped => Symbol.IsNullable() ? ((INamedTypeSymbol)Symbol!).TypeArguments[0] : Symbol;

    public IEnumerable<(string Name, IrType Type)> Parts => Kind == Kind.Aggregate
        ? ((INamedTypeSymbol)Symbol!).TupleElements.Select(part => (part.Name, Of(part.Type)))
        : [];

    public static IrType Of(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_Double => Double,
        SpecialType.System_Int64 => Long,
        SpecialType.System_Boolean => Bool,
        SpecialType.System_Void => Void,
        SpecialType.System_Int32 => Int,
        _ => type.IsIntEnum() ? Int : new(Kind.Other, type),
    };

    /// <summary>Null unless it is a tuple whose parts all fit lanes.</summary>
    public static IrType? Aggregate(ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: > 1 and < 8 } parts }
        && parts.All(part => Of(part.Type).FitsLanes)
            ? new(Kind.Aggregate, type)
            : null;

    public bool Equals(IrType? other) =>
        Kind == other?.Kind && SymbolEqualityComparer.Default.Equals(Symbol, other.Symbol);

    public override int GetHashCode() => (int)Kind;

    /// <summary>For messages.</summary>
    public override string ToString() =>
        Symbol is null ? Syntax.Camel(Kind.ToString()) : Syntax.TypeName(Symbol).Replace("global::", "");
}

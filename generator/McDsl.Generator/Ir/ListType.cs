namespace McDsl.Generator.Ir;

/// <summary>An array, a span or a list.</summary>
/// <param name="Element">The type of its elements.</param>
/// <param name="Rank">How many indices it takes.</param>
/// <param name="IsContiguous">Whether its elements can be read as one span.</param>
/// <param name="IsCollection">Whether it has a count, where the others have a length.</param>
internal sealed record ListType(ITypeSymbol Element, int Rank, bool IsContiguous, bool IsCollection = false)
{
    public Op Length => new ListOp(Opcode.Length, this) { MayThrow = true };

    public Op Read => new ListOp(Opcode.Element, this) { MayThrow = true, Cost = 3 };

    /// <summary>Returns null for any other type.</summary>
    public static ListType? Of(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => new(array.ElementType, array.Rank, IsContiguous: array.Rank == 1),
        INamedTypeSymbol { TypeArguments: [var item] } => (type.NamespaceName(), type.Name) switch
        {
            ("System", "Span" or "ReadOnlySpan") => new(item, 1, IsContiguous: true),
            ("System.Collections.Immutable", "ImmutableArray") => new(item, 1, IsContiguous: false),
            ("System.Collections.Generic", "List" or "IList" or "IReadOnlyList") =>
                new(item, 1, IsContiguous: false, IsCollection: true),
            _ => null,
        },
        _ => null,
    };
}

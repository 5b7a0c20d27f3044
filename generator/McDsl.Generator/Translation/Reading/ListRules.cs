using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>The rules for reading an array, a span or a list.</summary>
internal sealed record ListRules(ITypeSymbol ElementType, int Rank, Rule Length, Rule Element)
{
    /// <summary>The length of one dimension.</summary>
    public static readonly Rule Extent = new("length", "{0:4}.GetLength({1})") { MayThrow = true };

    // These two have vector forms only, which the writer knows.
    public static readonly Rule New = new("array", "") { MayThrow = true, ArrayUse = ArrayUse.New, Cost = 3 };
    public static readonly Rule Store = new("store", "") { MayThrow = true, ArrayUse = ArrayUse.Store, Cost = 4 };

    /// <summary>Returns null for any other type.</summary>
    public static ListRules? For(ITypeSymbol? type)
    {
        (ITypeSymbol? element, string length, bool isContiguous) = type switch
        {
            IArrayTypeSymbol array => (array.ElementType, "Length", array.Rank == 1),
            INamedTypeSymbol { TypeArguments: [var item] } => (type.NamespaceName(), type.Name) switch
            {
                ("System", "Span" or "ReadOnlySpan") => (item, "Length", true),
                ("System.Collections.Immutable", "ImmutableArray") => (item, "Length", false),
                ("System.Collections.Generic", "List" or "IList" or "IReadOnlyList") => (item, "Count", false),
                _ => (null, "", false),
            },
            _ => ((ITypeSymbol?)null, "", false),
        };
        if (element is null)
        {
            return null;
        }

        int rank = (type as IArrayTypeSymbol)?.Rank ?? 1;
        string indices = string.Join(", ", Enumerable.Range(1, rank).Select(hole => $"{{{Syntax.Number(hole)}}}"));
        bool canGather = isContiguous && element.SpecialType is SpecialType.System_Double or SpecialType.System_Int32;
        Template read = element.IsIntEnum()
            ? new($"(int){{0:4}}[{indices}]", Binding.Prefix)
            : new($"{{0:4}}[{indices}]");
        return new(
            element,
            rank,
            new("length", "{0:4}." + length) { MayThrow = true, ArrayUse = ArrayUse.Length, Phrase = "{0}Length" },
            new("element", read)
            {
                MayThrow = true,
                ArrayUse = ArrayUse.Element,
                Mixed = canGather ? [(0, $"{Library.Lanes}.Gather({{0}}, {{1}}, {{m}})")] : [],
                Cost = 3,
                Phrase = "{0}At{1}",
            });
    }
}

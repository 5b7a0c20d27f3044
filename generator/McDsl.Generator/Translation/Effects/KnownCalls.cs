using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>What a library method does to the objects that it is given.</summary>
internal enum CallEffect
{
    Unknown,
    Reads,
    Writes,

    /// <summary>It may write, but threads can share the object.</summary>
    Synchronised,
}

/// <summary>What we know of methods whose source we cannot see.</summary>
internal static class KnownCalls
{
    private static readonly string[] Mutators =
    [
        "Add", "Append", "Clear", "Copy", "Dequeue", "Enqueue", "Fill", "Insert", "Next", "Pop", "Push", "Remove", "Resize",
        "Reverse", "Sample", "Set", "Shuffle", "Sort", "TryAdd", "TryDequeue", "TryPop", "Write", "set_", "GetItems",
    ];

    public static CallEffect Of(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        string space = type.NamespaceName();
        bool mutates = Mutators.Any(prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal));
        if (space is "System.Collections.Concurrent" || space.StartsWith("System.Threading", StringComparison.Ordinal))
        {
            // Sleeping or spinning touches nothing that the model could read.
            return type.Name == "Thread" && method.IsStatic && method.ReturnsVoid ? CallEffect.Reads : CallEffect.Synchronised;
        }

        if (space is "System.Linq" or "System.Collections.Immutable" or "System.Collections.Frozen" || type.IsNamed("McDsl", "Distribution")
            || type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_String)
        {
            return CallEffect.Reads;
        }

        bool isPlainData = space is "System.Collections.Generic" or "System.Collections.ObjectModel" or "System.Text"
            || space.StartsWith("MathNet.Numerics", StringComparison.Ordinal)
            || (space == "System" && type.Name is "Array" or "MemoryExtensions" or "Random" or "Span" or "ReadOnlySpan" or "Tuple");
        return isPlainData ? (mutates ? CallEffect.Writes : CallEffect.Reads)
            : type.IsValueType && (type.IsReadOnly || method.IsReadOnly) ? CallEffect.Reads
            : method.MethodKind == MethodKind.PropertySet ? CallEffect.Writes
            : CallEffect.Unknown;
    }
}

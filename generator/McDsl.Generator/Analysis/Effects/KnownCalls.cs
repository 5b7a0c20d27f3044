namespace McDsl.Generator.Analysis;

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
        "Add", "Append", "Clear", "Copy", "Dequeue", "Enqueue", "Fill", "Insert", "Next", "Pop", "Push", "Remove",
        "Resize", "Reverse", "Sample", "Set", "Shuffle", "Sort", "TryAdd", "TryDequeue", "TryPop", "Write", "set_",
        "GetItems", "MoveNext", "UnionWith", "ExceptWith", "IntersectWith", "SymmetricExceptWith", "Replace", "TryCopy",
    ];

    /// <summary>The rule that a call breaks, and what to name in its message.</summary>
    public static (DiagnosticDescriptor Rule, string What)? HazardOf(IMethodSymbol method)
    {
        (INamedTypeSymbol type, string name) = (method.ContainingType, method.AsDeclared().Name);
        string space = type.NamespaceName();
        DiagnosticDescriptor? rule = (space, type.Name, name) switch
        {
            ("System", "Random", not "Shared") or ("System", "Guid", "NewGuid") => Rules.OwnRandomness,
            ("System.Security.Cryptography", "RandomNumberGenerator", _) => Rules.OwnRandomness,
            ("MathNet.Numerics.Distributions", _, "Sample" or "Samples") => Rules.OwnRandomness,
            ("MathNet.Numerics.Random", _, _) when name.StartsWith("Next", StringComparison.Ordinal) =>
                Rules.OwnRandomness,
            ("System", "DateTime" or "DateTimeOffset", "Now" or "UtcNow" or "Today") => Rules.ReadsClock,
            ("System", "Environment", "TickCount" or "TickCount64") => Rules.ReadsClock,
            ("System", "TimeProvider", "GetUtcNow" or "GetLocalNow" or "GetTimestamp") => Rules.ReadsClock,
            ("System.Diagnostics", "Stopwatch", "GetTimestamp" or "GetElapsedTime" or "Elapsed") => Rules.ReadsClock,
            ("System.Diagnostics", "Stopwatch", "ElapsedTicks" or "ElapsedMilliseconds") => Rules.ReadsClock,
            _ => null,
        };
        return rule is null ? null : (rule, $"{type.Name}.{name}");
    }

    /// <summary>Whether each thread sees its own value in a field or a property.</summary>
    public static bool IsPerThread(ISymbol member) => member.ContainingType.IsNamed("System.Threading", "ThreadLocal")
        || member.GetAttributes().Any(found => found.AttributeClass?.Name == "ThreadStaticAttribute");

    /// <summary>Whether a method returns a new collection, with the same elements as the one it is given.</summary>
    public static bool MakesCopy(IMethodSymbol method) => method.Name is "Clone" or "ToArray" or "ToList";

    /// <summary>Whether a method that writes does so to one of the values that it is given.</summary>
    /// <param name="method">The method.</param>
    /// <param name="isFirst">Whether the value is the receiver, or a static method's first argument.</param>
    /// <param name="isBuffer">Whether it is an array or a span.</param>
    public static bool WritesTo(IMethodSymbol method, bool isFirst, bool isBuffer) =>
        method.Name.Contains("Copy") ? !isFirst
        : method.ContainingType.NamespaceName() is "System.Collections.Generic" or "System.Text" ? isFirst
        : isBuffer || (isFirst && (!method.IsStatic || method.IsExtensionMethod));

    public static CallEffect Of(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        string space = type.NamespaceName();
        bool mutates = Mutators.Any(prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal));
        if (space is "System.Collections.Concurrent" || space.StartsWith("System.Threading", StringComparison.Ordinal))
        {
            // Sleeping or spinning touches nothing that the model could read.
            bool waits = type.Name == "Thread" && method.IsStatic && method.ReturnsVoid;
            return waits ? CallEffect.Reads : CallEffect.Synchronised;
        }

        // Even what cannot change may fill a buffer.
        if (space.StartsWith("System", StringComparison.Ordinal)
            && method.Name is "CopyTo" or "TryCopyTo" or "ConstrainedCopy")
        {
            return CallEffect.Writes;
        }

        if (space is "System.Linq" or "System.Collections.Frozen"
            || (space is "System.Collections.Immutable" && !(mutates && type.Name == "Builder"))
            || (type.IsNamed("McDsl", "Distribution") && !mutates) || type.IsNamed("System.Diagnostics", "Debug")
            || (space == "System" && type.Name.EndsWith("Exception", StringComparison.Ordinal))
            || type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_String
            || type.SpecialType == SpecialType.System_Enum)
        {
            return CallEffect.Reads;
        }

        // Math.NET's matrices write their result into an argument, under names such as Multiply and MapInplace.
        if (space.StartsWith("MathNet.Numerics", StringComparison.Ordinal))
        {
            return method.Parameters.Any(parameter => parameter.Name is "result" or "target") ? CallEffect.Unknown
                : method.Name.EndsWith("Inplace", StringComparison.Ordinal) || method.ReturnsVoid ? CallEffect.Writes
                : mutates && !method.Name.StartsWith("Add", StringComparison.Ordinal) ? CallEffect.Writes
                : CallEffect.Reads;
        }

        bool isPlainData = space is "System.Collections.Generic" or "System.Collections.ObjectModel" or "System.Text"
            || (space == "System"
                && type.Name is "Array" or "MemoryExtensions" or "Random" or "Span" or "ReadOnlySpan" or "Tuple");
        return isPlainData ? (mutates ? CallEffect.Writes : CallEffect.Reads)
            : type.IsValueType && (type.IsReadOnly || method.IsReadOnly) ? CallEffect.Reads
            : method.MethodKind == MethodKind.PropertySet ? CallEffect.Writes
            : CallEffect.Unknown;
    }
}

using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.Specialized;
using System.Reflection;
using System.Runtime.CompilerServices;
using McDsl.Execution;

namespace McDsl.Clustering;

/// <summary>
/// The order of a collection that lists its items by their hash codes. Those of strings, tuples and plain objects
/// differ in each process, and so would a sum over the items. A collection that travels keeps its order by a
/// <see cref="RankComparer{TKey}"/>. Any other can only be compared.
/// </summary>
/// <param name="Collection">Says which, for a message.</param>
/// <param name="Hash">Is the same in two processes if the order is.</param>
[GenerateSerializer, Immutable]
internal sealed record HashOrder(string Collection, string Hash)
{
    private static readonly Type[] Definitions =
    [
        typeof(ImmutableDictionary<,>), typeof(ImmutableDictionary<,>.Builder), typeof(ImmutableHashSet<>),
        typeof(ImmutableHashSet<>.Builder), typeof(FrozenDictionary<,>), typeof(FrozenSet<>),
        typeof(ConcurrentDictionary<,>), typeof(Hashtable), typeof(HybridDictionary), typeof(StringDictionary),
    ];

    public static bool Governs(Type type) => LevelOf(type) is not null;

    /// <summary>The class of the collection that a call makes, if it has such an order.</summary>
    public static Type? MadeBy(MethodBase called) => called switch
    {
        ConstructorInfo when Governs(called.DeclaringType!) => called.DeclaringType,
        MethodInfo method when method.DeclaringType!.IsFramework() && Governs(method.ReturnType)
            && !method.ReturnsTypeArgument() => method.ReturnType,
        _ => null,
    };

    /// <summary>The order of a collection in a field, from text that tells its items apart.</summary>
    public static HashOrder Of(Type collection, string member, IEnumerable<string> items)
    {
        using var digest = new Digest();
        foreach (string item in items)
        {
            digest.Add(item);
        }

        return new(Describe(collection, member), digest.Finish());
    }

    /// <summary>
    /// The order of a collection that is yet to be made. One key shows whether a plain type's hash codes are the
    /// process's own. Any other type's are taken to be, as a string's are.
    /// </summary>
    public static HashOrder OfNew(Type collection)
    {
        object? key = LevelOf(collection)!.GenericTypeArguments is [var type, ..] && type.IsPlain()
            && !type.ContainsGenericParameters
            ? RuntimeHelpers.GetUninitializedObject(type)
            : "";
        return new($"the {NameOf(collection)} that the model makes", $"{key.GetHashCode():x}");
    }

    public static string Describe(Type collection, string member) => $"the {NameOf(collection)} in {member}";

    public static ClusterException Refusal(string collection) => new(
        $"would enumerate {collection} in another order than the client, since hash codes differ between processes."
        + " Use a Dictionary, a HashSet or a sorted collection, or only look keys up.");

    private static Type? LevelOf(Type type) =>
        type.Levels().FirstOrDefault(level => Definitions.Contains(level.Definition()));

    private static string NameOf(Type collection) =>
        (LevelOf(collection)!.DeclaringType ?? LevelOf(collection)!).Name.Split('`')[0];
}

using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Reflection;

namespace McDsl.Clustering;

/// <summary>
/// Takes a set or a dictionary apart into its comparer and its items, and builds it again. Its fields cannot travel, as
/// hash codes differ between processes. The order of the items is kept, since a sum over them depends on it.
/// </summary>
internal sealed class HashedCollection
{
    private static readonly Type[] Mutable =
        [typeof(Dictionary<,>), typeof(HashSet<>), typeof(OrderedDictionary<,>), typeof(ConcurrentDictionary<,>)];

    private static readonly Dictionary<Type, string> Builders = new()
    {
        [typeof(FrozenDictionary<,>)] = nameof(BuildFrozenDictionary),
        [typeof(FrozenSet<>)] = nameof(BuildFrozenSet),
        [typeof(ImmutableDictionary<,>)] = nameof(BuildImmutableDictionary),
        [typeof(ImmutableHashSet<>)] = nameof(BuildImmutableSet),
    };

    private HashedCollection(Type level) => Level = level;

    public static IEnumerable<Type> Definitions => Mutable.Concat(Builders.Keys);

    /// <summary>The framework's class, of which the collection's may be a subclass.</summary>
    public Type Level { get; }

    public bool IsMutable => Mutable.Contains(Level.Definition());

    public Type Key => Level.GenericTypeArguments[0];

    public Type Item => Level.GenericTypeArguments is [_, _] pair ? typeof(KeyValuePair<,>).MakeGenericType(pair) : Key;

    public Type Comparer => typeof(IEqualityComparer<>).MakeGenericType(Key);

    public static bool Is(Type level) => Definitions.Contains(level.Definition());

    public static HashedCollection? Of(Type type) => type.Levels().FirstOrDefault(Is) is { } level ? new(level) : null;

    /// <summary>Null for the default one.</summary>
    public object? ComparerOf(object collection)
    {
        object? comparer = (Level.GetProperty("Comparer") ?? Level.GetProperty("KeyComparer"))!.GetValue(collection);
        object? usual = typeof(EqualityComparer<>).MakeGenericType(Key).GetProperty("Default")!.GetValue(null);
        return comparer == usual ? null : comparer;
    }

    public object?[] ItemsOf(object collection) => (object?[])Call(nameof(List), [Item], collection)!;

    /// <summary>Constructs a mutable collection that so far is only allocated.</summary>
    public void Fill(object collection, object? comparer, Array items)
    {
        Level.GetConstructor([Comparer])!.Invoke(collection, [comparer]);
        Call(nameof(AddAll), [Item], collection, items);
    }

    public object Build(object? comparer, Array items) =>
        Call(Builders[Level.Definition()], Level.GenericTypeArguments, items, comparer)!;

    private static object? Call(string method, Type[] types, params object?[] arguments) =>
        typeof(HashedCollection).GetMethod(method, Kinds.Declared)!.MakeGenericMethod(types)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static object?[] List<T>(IEnumerable<T> items) => [.. items.Select(object? (item) => item)];

    private static void AddAll<T>(ICollection<T> collection, T[] items) => Array.ForEach(items, collection.Add);

    private static FrozenSet<T> BuildFrozenSet<T>(T[] items, IEqualityComparer<T>? comparer) =>
        items.ToFrozenSet(comparer);

    private static ImmutableHashSet<T> BuildImmutableSet<T>(T[] items, IEqualityComparer<T>? comparer) =>
        items.ToImmutableHashSet(comparer);

    private static FrozenDictionary<TKey, TValue> BuildFrozenDictionary<TKey, TValue>(
        KeyValuePair<TKey, TValue>[] items, IEqualityComparer<TKey>? comparer)
        where TKey : notnull => items.ToFrozenDictionary(comparer);

    private static ImmutableDictionary<TKey, TValue> BuildImmutableDictionary<TKey, TValue>(
        KeyValuePair<TKey, TValue>[] items, IEqualityComparer<TKey>? comparer)
        where TKey : notnull => items.ToImmutableDictionary(comparer);
}

using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;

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
        [typeof(ImmutableDictionary<,>.Builder)] = nameof(BuildDictionaryBuilder),
        [typeof(ImmutableHashSet<>.Builder)] = nameof(BuildSetBuilder),
    };

    private HashedCollection(Type level) => Level = level;

    public static IEnumerable<Type> Definitions => Mutable.Concat(Builders.Keys);

    /// <summary>The framework's class, of which the collection's may be a subclass.</summary>
    public Type Level { get; }

    public bool IsMutable => Mutable.Contains(Level.Definition());

    public Type Key => Level.GenericTypeArguments[0];

    public Type Item => Level.GenericTypeArguments is [_, _] pair ? typeof(KeyValuePair<,>).MakeGenericType(pair) : Key;

    public Type Comparer => typeof(IEqualityComparer<>).MakeGenericType(Key);

    /// <summary>Whether the collection that was last built could not be given its items' order.</summary>
    public bool HasLostOrder { get; private set; }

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
        object Construct(object blank, object? used)
        {
            Level.GetConstructor([Comparer])!.Invoke(blank, [used]);
            Call(nameof(AddAll), [Item], blank, items);
            return blank;
        }

        // A constructor may run only once on an object, so others find the comparer.
        object Try(object? used) => Construct(RuntimeHelpers.GetUninitializedObject(Level), used);
        Construct(collection, HashOrder.Governs(Level) ? ComparerOf(InOrder(comparer, items, Try)) : comparer);
    }

    public object Build(object? comparer, Array items) =>
        InOrder(comparer, items, used => Call(Builders[Level.Definition()], Level.GenericTypeArguments, items, used)!);

    private static object? Call(string method, Type[] types, params object?[] arguments) =>
        typeof(HashedCollection).GetMethod(method, Kinds.Declared)!.MakeGenericMethod(types)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static object?[] List<T>(IEnumerable<T> items) => [.. items.Select(object? (item) => item)];

    private static void AddAll<T>(ICollection<T> collection, T[] items) => Array.ForEach(items, collection.Add);

    private static RankComparer<T> Rank<T>(object?[] keys, IEqualityComparer<T>? comparer)
        where T : notnull => RankComparer.Of(keys.OfType<T>(), comparer ?? EqualityComparer<T>.Default);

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

    private static ImmutableHashSet<T>.Builder BuildSetBuilder<T>(T[] items, IEqualityComparer<T>? comparer) =>
        BuildImmutableSet(items, comparer).ToBuilder();

    private static ImmutableDictionary<TKey, TValue>.Builder BuildDictionaryBuilder<TKey, TValue>(
        KeyValuePair<TKey, TValue>[] items, IEqualityComparer<TKey>? comparer)
        where TKey : notnull => BuildImmutableDictionary(items, comparer).ToBuilder();

    /// <summary>Builds with the given comparer, and again with ranks for hash codes if the order is another.</summary>
    private object InOrder(object? comparer, Array items, Func<object?, object> build)
    {
        object built = build(comparer);
        object?[] keys = KeysOf(items.Cast<object?>());
        if (!KeysOf(ItemsOf(built)).SequenceEqual(keys))
        {
            built = build(Call(nameof(Rank), [Key], keys, comparer));
            HasLostOrder = !KeysOf(ItemsOf(built)).SequenceEqual(keys);
        }

        return built;
    }

    private object?[] KeysOf(IEnumerable<object?> items) =>
        [.. Item == Key ? items : items.Select(Item.GetProperty(nameof(KeyValuePair<,>.Key))!.GetValue)];
}

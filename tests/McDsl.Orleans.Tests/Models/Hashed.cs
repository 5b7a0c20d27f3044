using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;

namespace McDsl.Tests;

internal sealed record Member(string Name);

/// <summary>Goes through collections that travel, by a sum that any other order would change.</summary>
[MonteCarlo(Vectorize = Vectorize.Never)]
internal sealed partial class Listing
{
    public IEnumerable[] Collections { get; init; } = [];

    public ImmutableDictionary<string, double> Caseless { get; init; }

    public FrozenDictionary<string, double> Frozen { get; init; }

    /// <summary>Lets these two classes travel.</summary>
    public (Member, Node) Keys { get; init; }

    [Normal(0, 1)] public double X { get; set; }

    public static Listing Of(int count)
    {
        int[] numbers = [.. Enumerable.Range(1, count).Select(i => i * 7919 % 1009)];
        Dictionary<string, double> named = numbers.ToDictionary(i => $"k{i}", double (i) => i);
        var shrunk = new ConcurrentDictionary<int, double>(3, capacity: 5000);
        Array.ForEach(numbers, i => shrunk[i] = i);
        return new()
        {
            Caseless = named.ToImmutableDictionary(StringComparer.OrdinalIgnoreCase),
            Frozen = named.ToFrozenDictionary(),
            Collections =
            [
                named.ToImmutableDictionary(), named.ToImmutableDictionary().ToBuilder(), named.ToFrozenDictionary(),
                named.Keys.ToImmutableHashSet(), named.Keys.ToImmutableHashSet().ToBuilder(), named.Keys.ToFrozenSet(),
                numbers.ToImmutableDictionary(i => (i, -i)), numbers.ToImmutableDictionary(i => ($"{i}", i)),
                numbers.Select(i => ($"{i}", i)).ToFrozenSet(), numbers.ToFrozenSet(), shrunk,
                new ConcurrentDictionary<string, double>(named), named.ToImmutableDictionary().AsReadOnly(),
                new ConcurrentDictionary<Member, double>(named.ToDictionary(p => new Member(p.Key), p => p.Value)),
                new ConcurrentDictionary<Node, int>(numbers.ToDictionary(i => new Node(i))),
            ],
        };
    }

    [Mean]
    public double Value()
    {
        long order = 0;
        foreach (char letter in string.Concat(Collections.SelectMany(items => items.Cast<object>())))
        {
            order = ((order * 31) + letter) % 1_000_000_007;
        }

        return X + order + Caseless["K856"] + Caseless.GetValueOrDefault("none")
            + Frozen.GetAlternateLookup<ReadOnlySpan<char>>()["k856"];
    }
}

/// <summary>Has collections that each process makes for itself. The outputs named Sum depend on their order.</summary>
[MonteCarlo(Vectorize = Vectorize.Never)]
internal sealed partial class Hashed
{
    private static readonly Dictionary<string, double> Named =
        Enumerable.Range(0, 30).ToDictionary(i => $"k{i}", double (i) => i);

    private static readonly ImmutableDictionary<string, double> Loads = Named.ToImmutableDictionary();
    private static readonly ImmutableHashSet<string> Tags = [.. Named.Keys];
    private static readonly ImmutableHashSet<int> Numbers = [.. Enumerable.Range(0, 30)];
    private static readonly IReadOnlyDictionary<string, double> Viewed = Loads;
    private static readonly Wrapper Values = new(Loads);
    private static readonly Lazy<ImmutableDictionary<string, double>> Deferred =
        new(() => Named.ToImmutableDictionary());

    private static readonly ConcurrentDictionary<Member, double> Shared =
        new(Named.ToDictionary(pair => new Member(pair.Key), pair => pair.Value));

    [ThreadStatic] private static ImmutableHashSet<Member> _perThread;

    private readonly Hashtable _table = new(Named);
    private readonly List<string> _names = ["k1", "k2", "other"];

    private readonly ImmutableDictionary<Member, double> _byRecord =
        Named.ToImmutableDictionary(pair => new Member(pair.Key), pair => pair.Value);

    private readonly FrozenSet<Node> _byIdentity = Named.Values.Select(weight => new Node(weight)).ToFrozenSet();
    private readonly Func<double> _function;

    public Hashed()
    {
        ImmutableDictionary<string, float> captured = Named.ToImmutableDictionary(p => p.Key, p => (float)p.Value);
        _function = () => captured["k3"];
    }

    [Normal(0, 1)] public double X { get; set; }

    public static void Prepare() => _perThread = [.. Shared.Keys];

    [Mean]
    public double Lookups()
    {
        double total = _names.Where(name => Tags.Contains(name)).Select(name => Loads[name]).Sum();
        foreach (string name in X > 0 ? _names : [])
        {
            total += Viewed.GetValueOrDefault(name) + (_names.ToImmutableHashSet().Contains(name) ? 1 : 0);
        }

        return X + total + (double)_table["k4"] + _byRecord[new("k5")] + _byIdentity.Count + Shared[new("k6")]
            + Deferred.Value["k7"] + _function();
    }

    [Mean] public double WholeKeys() => X + Fold(Numbers.Add(40).Select(double (key) => key));

    [Mean] public double SumOfStatic() => X + Fold(Loads.Values);

    [Mean] public double SumOfSet() => X + Fold(Tags.Select(tag => Named[tag]));

    [Mean] public double SumOfView() => X + Fold(Viewed.Select(pair => pair.Value));

    [Mean] public double SumOfValues() => X + Fold(Values);

    [Mean] public double SumOfDeferred() => X + Fold(Deferred.Value.Values);

    [Mean] public double SumOfShared() => X + Fold(Shared.Values);

    [Mean] public double SumOfTable() => X + Fold(_table.Values.Cast<double>());

    [Mean] public double SumOfIdentities() => X + Fold(_byIdentity.Select(node => node.Weight));

    [Mean] public double SumOfUncompared() => X + Fold(_perThread?.Select(member => Named[member.Name]) ?? [0]);

    [Mean] public double SumOfNew() => X + Fold(Named.ToImmutableDictionary().Values);

    [Mean] public double SumOfTuples() => X + Fold(Named.Values.ToImmutableDictionary(i => (i, i)).Values);

    [Mean]
    public double SumOfRecords()
    {
        double total = X;
        foreach ((_, double value) in _byRecord)
        {
            total = (total / 2) + value;
        }

        return total;
    }

    private static double Fold(IEnumerable<double> values) => values.Aggregate((total, value) => (total / 2) + value);

    private sealed class Wrapper(ImmutableDictionary<string, double> inner) : IEnumerable<double>
    {
        public IEnumerator<double> GetEnumerator() => inner.Values.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

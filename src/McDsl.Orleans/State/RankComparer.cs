using SpanComparer = System.Collections.Generic.IAlternateEqualityComparer<System.ReadOnlySpan<char>, string>;

namespace McDsl.Clustering;

/// <summary>Makes a <see cref="RankComparer{TKey}"/> that can do all that another comparer can.</summary>
internal static class RankComparer
{
    public static RankComparer<TKey> Of<TKey>(IEnumerable<TKey> keys, IEqualityComparer<TKey> inner)
        where TKey : notnull => inner is SpanComparer spans && keys is IEnumerable<string> names
        ? (RankComparer<TKey>)(object)new OfText(names, (IEqualityComparer<string>)inner, spans)
        : new(keys, inner);

    // For GetAlternateLookup.
    private sealed class OfText(IEnumerable<string> keys, IEqualityComparer<string> inner, SpanComparer spans)
        : RankComparer<string>(keys, inner), SpanComparer
    {
        public string Create(ReadOnlySpan<char> alternate) => spans.Create(alternate);

        public bool Equals(ReadOnlySpan<char> alternate, string other) => spans.Equals(alternate, other);

        public int GetHashCode(ReadOnlySpan<char> alternate) =>
            Ranks.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(alternate, out int rank)
                ? rank
                : spans.GetHashCode(alternate);
    }
}

/// <summary>
/// Finds the same keys equal as another comparer, but a known key's hash code is its place in the client's order. A
/// collection that lists its items by hash code then lists them as the client's does.
/// </summary>
internal class RankComparer<TKey>(IEnumerable<TKey> keys, IEqualityComparer<TKey> inner) : IEqualityComparer<TKey>
    where TKey : notnull
{
    protected Dictionary<TKey, int> Ranks { get; } =
        keys.Index().ToDictionary(key => key.Item, key => key.Index, inner);

    public bool Equals(TKey? x, TKey? y) => Ranks.Comparer.Equals(x, y);

    public int GetHashCode(TKey obj) => Ranks.TryGetValue(obj, out int rank) ? rank : Ranks.Comparer.GetHashCode(obj);
}

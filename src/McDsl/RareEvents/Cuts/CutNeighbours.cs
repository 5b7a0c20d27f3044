using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Suggests the cuts that the known ones imply. If two cuts differ in one member, those members are likely to stand
/// under one OR gate, and then either can take the other's place in every cut.
/// </summary>
internal static class CutNeighbours
{
    /// <summary>A corner for each such exchange that trips no known cut, the likeliest cuts' first.</summary>
    /// <param name="cuts">The likeliest first.</param>
    /// <param name="switches">By column, or null where an input has more than two values.</param>
    /// <param name="tried">The sets of members that need no further try. It adds to these.</param>
    public static IEnumerable<double[]> Of(List<Cut> cuts, BasicEvent?[] switches, HashSet<ulong> tried)
    {
        tried.UnionWith(cuts.Select(KeyOf));
        ILookup<ulong, (BasicEvent Member, double Score)> substitutes = cuts
            .SelectMany(cut => cut.Members, (cut, member) => (Cut: cut, Member: member))
            .GroupBy(entry => KeyOf(entry.Cut) ^ KeyOf(entry.Member))
            .SelectMany(alike => alike.SelectMany(_ => alike, (one, other) => (Key: KeyOf(one.Member), Other: other)))
            .DistinctBy(pair => (pair.Key, KeyOf(pair.Other.Member)))
            .ToLookup(pair => pair.Key, pair => (pair.Other.Member, pair.Other.Cut.Corner[pair.Other.Member.Column]));
        foreach ((Cut cut, BasicEvent member) in cuts.SelectMany(cut => cut.Members, (cut, member) => (cut, member)))
        {
            ulong rest = KeyOf(cut) ^ KeyOf(member);
            foreach ((BasicEvent substitute, double score) in substitutes[KeyOf(member)])
            {
                if (!Array.Exists(cut.Members, own => own.Column == substitute.Column)
                    && tried.Add(rest ^ KeyOf(substitute)))
                {
                    double[] z = [.. cut.Corner];
                    (z[member.Column], z[substitute.Column]) = (Pruning.Rest(switches[member.Column]), score);
                    if (!cuts.Exists(known => known.IsTrippedAt(z)))
                    {
                        yield return z;
                    }
                }
            }
        }
    }

    // Zobrist hashing, so that a member comes out of a set's key as it went in.
    private static ulong KeyOf(BasicEvent member) =>
        StreamKey.Mix((2 * (ulong)member.Column) + (member.Sign > 0 ? 2UL : 1UL));

    private static ulong KeyOf(Cut cut) => cut.Members.Aggregate(0UL, (key, member) => key ^ KeyOf(member));
}

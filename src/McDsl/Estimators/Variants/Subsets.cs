using static System.FormattableString;

namespace McDsl.Estimators;

/// <summary>
/// The sets of groups whose Sobol index is wanted, smallest first, and the variants that they need. Variant 0 is the
/// first point and variant 1 the second; each other takes one set from the second and the rest from the first.
/// </summary>
internal sealed class Subsets
{
    private readonly Dictionary<string, int> _variantOf = [];

    public Subsets(int groups, int order)
    {
        Variants = [[], [.. Enumerable.Range(0, groups)]];
        (_variantOf[Key(Variants[1])], _variantOf[""]) = (1, 0);
        List<int[]> level = [[]];
        for (int size = 1; size <= order; size++)
        {
            level = [.. level.SelectMany(set => Extend(set, groups)).Take(Limits.MostVariants + 1)];
            foreach (int[] set in level.Where(set => _variantOf.TryAdd(Key(set), Variants.Count)))
            {
                Variants.Add(set);
            }

            Sets.AddRange(level);
            if (Variants.Count > Limits.MostVariants)
            {
                throw new ArgumentException(Invariant(
                    $"[Sensitivity] of order {order} in {groups} inputs needs more than {Limits.MostVariants}")
                    + " evaluations at each point. Lower Order, or join some inputs with [InputGroup].");
            }
        }

        Terms = [.. Sets.Select(set => Enumerable.Range(0, 1 << set.Length).Select(mask => Term(set, mask)).ToArray())];
    }

    /// <summary>The first are the single groups, in order.</summary>
    public List<int[]> Sets { get; } = [];

    public List<int[]> Variants { get; }

    /// <summary>For each set, the signed variants that add up to its own effect, by inclusion and exclusion.</summary>
    public (int Variant, double Sign)[][] Terms { get; }

    private static string Key(IEnumerable<int> set) => string.Join(',', set);

    private static IEnumerable<int[]> Extend(int[] set, int groups) =>
        Enumerable.Range(0, groups).Skip(set.Length == 0 ? 0 : set[^1] + 1).Select(int[] (next) => [.. set, next]);

    private (int, double) Term(int[] set, int mask) => (
        _variantOf[Key(set.Where((_, place) => ((mask >> place) & 1) != 0))],
        (set.Length - BitOperations.PopCount((uint)mask)) % 2 == 0 ? 1 : -1);
}

namespace McDsl.Generator.Translation;

/// <summary>Sizes of vector code, in rough instructions.</summary>
internal static class Costs
{
    /// <summary>From here on, work is worth a branch to skip, a field to remember, or a method of its own.</summary>
    public const int Heavy = 20;

    // Helpers that each call the next twice would otherwise overflow.
    private const int Most = 1 << 24;

    public static int Sum(IEnumerable<int> costs) => costs.Aggregate(0, (sum, cost) => Math.Min(Most, sum + cost));
}

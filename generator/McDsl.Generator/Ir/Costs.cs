namespace McDsl.Generator.Ir;

/// <summary>Sizes of vector code, in rough instructions.</summary>
internal static class Costs
{
    /// <summary>From here on, work is worth a branch to skip, a field to remember, or a method of its own.</summary>
    public const int Heavy = 20;

    /// <summary>A stage ends once it costs this much and more heavy work follows.</summary>
    public const int Stage = 70;

    /// <summary>Loading an input from its column.</summary>
    public const int Load = 2;

    // Helpers that each call the next twice would otherwise overflow.
    private const int Most = 1 << 24;

    public static int Add(int a, int b) => Math.Min(Most, a + b);

    public static int Sum(IEnumerable<int> costs) => costs.Aggregate(0, Add);
}

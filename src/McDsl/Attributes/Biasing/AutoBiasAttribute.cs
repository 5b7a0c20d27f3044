namespace McDsl;

/// <summary>
/// Importance sampling from a density that the run finds by itself, for the probability of a rare event or the mean of
/// a non-negative output that is nearly always 0. The search follows a margin, which the generator derives from the
/// output's comparisons. On a class, it is the default for every such output.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class AutoBiasAttribute : Attribute
{
    /// <summary>
    /// The <c>nameof</c> a method or property that is negative in the event and grows with the distance from it. It is
    /// needed only where the generator cannot see a comparison.
    /// </summary>
    public string? Margin { get; set; }
}

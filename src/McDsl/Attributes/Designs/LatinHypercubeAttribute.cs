namespace McDsl;

/// <summary>
/// Samples in Latin hypercubes: each has exactly one point in each of its equally likely strata of each input. That
/// removes the variance of whatever the inputs do one at a time. On a class, it is the default for every output.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class LatinHypercubeAttribute : Attribute
{
    /// <summary>
    /// The number of independent hypercubes, whose spread gives the error bar: a constant from 2 to 4,096 or
    /// <c>nameof</c> a member. The default is 32, or down to 8 in a short run.
    /// </summary>
    public object? Replicates { get; set; }
}

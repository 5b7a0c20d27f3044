namespace McDsl;

/// <summary>
/// Samples a <see cref="PosteriorAttribute"/>'s target with adaptive Markov chains, for data that narrow or move the
/// inputs' law too much for weights. Warm-up counts as samples. On a class, it is the default for every posterior.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class MetropolisAttribute : Attribute
{
    /// <summary>
    /// The number of chains, whose spread gives the error bar: a constant from 2 to 1,024 or <c>nameof</c> a member. By
    /// default it grows with the number of samples, and is 64 for 100,000.
    /// </summary>
    public object? Chains { get; set; }
}

namespace McDsl;

/// <summary>
/// Moves the draws a little, so that in each batch every continuous input has its law's mean and variance. Draws stay
/// within the law's bounds. The estimate gets a bias, which long batches keep well under its error bar. On a class, it
/// is the default for every output.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class MomentMatchingAttribute : Attribute
{
    /// <summary>
    /// The number of independent batches, whose spread gives the error bar: a constant from 2 to 4,096 or <c>nameof</c>
    /// a member. The bias grows in proportion. The default is 8 to 32, by the number of samples.
    /// </summary>
    public object? Replicates { get; set; }
}

namespace McDsl;

/// <summary>
/// Samples at scrambled Sobol points, which fill the space of the inputs evenly. For a smooth output of a few important
/// inputs the error falls much faster than with random points. On a class, it is the default for every output.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class QuasiRandomAttribute : Attribute
{
    /// <summary>
    /// The number of independent scrambles, whose spread gives the error bar: a constant from 2 to 4,096 or
    /// <c>nameof</c> a member. Each has a power of two of points. The default is 16 to 31, whichever uses most samples.
    /// </summary>
    public object? Replicates { get; set; }
}

namespace McDsl;

/// <summary>The exponential law: P(X &gt; x) = exp(−rate x) for x ≥ 0.</summary>
public sealed class ExponentialAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="rate">One over the mean, positive.</param>
    public ExponentialAttribute(object rate) => Rate = rate;

    /// <summary>One over the mean, positive.</summary>
    public object Rate { get; }
}

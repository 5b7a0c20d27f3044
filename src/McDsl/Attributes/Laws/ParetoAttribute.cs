namespace McDsl;

/// <summary>The Pareto law: P(X &gt; x) = (scale / x)^shape for x ≥ scale.</summary>
public sealed class ParetoAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="scale">The least value, positive.</param>
    /// <param name="shape">The tail's exponent, positive.</param>
    public ParetoAttribute(object scale, object shape) => (Scale, Shape) = (scale, shape);

    /// <summary>The least value, positive.</summary>
    public object Scale { get; }

    /// <summary>The tail's exponent, positive.</summary>
    public object Shape { get; }
}

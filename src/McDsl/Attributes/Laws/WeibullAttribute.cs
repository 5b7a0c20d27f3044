namespace McDsl;

/// <summary>The Weibull law: P(X &gt; x) = exp(−(x / scale)^shape) for x ≥ 0.</summary>
public sealed class WeibullAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="shape">The shape, positive.</param>
    /// <param name="scale">The scale, positive.</param>
    public WeibullAttribute(object shape, object scale) => (Shape, Scale) = (shape, scale);

    /// <summary>For a law given by <see cref="Mean"/> and <see cref="StandardDeviation"/>.</summary>
    public WeibullAttribute()
    {
    }

    /// <summary>The shape, positive.</summary>
    public object? Shape { get; }

    /// <summary>The scale, positive.</summary>
    public object? Scale { get; }

    /// <summary>The mean of X, given with <see cref="StandardDeviation"/> in place of the arguments.</summary>
    public object? Mean { get; set; }

    /// <summary>The standard deviation of X, given with <see cref="Mean"/> in place of the arguments.</summary>
    public object? StandardDeviation { get; set; }
}

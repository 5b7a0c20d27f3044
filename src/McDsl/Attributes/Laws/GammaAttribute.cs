namespace McDsl;

/// <summary>The gamma law: f(x) = rate^shape x^(shape − 1) exp(−rate x) / Γ(shape) for x ≥ 0.</summary>
public sealed class GammaAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="shape">The shape, positive.</param>
    /// <param name="rate">One over the scale, positive.</param>
    public GammaAttribute(object shape, object rate) => (Shape, Rate) = (shape, rate);

    /// <summary>For a law given by <see cref="Mean"/> and <see cref="StandardDeviation"/>.</summary>
    public GammaAttribute()
    {
    }

    /// <summary>The shape, positive.</summary>
    public object? Shape { get; }

    /// <summary>One over the scale, positive.</summary>
    public object? Rate { get; }

    /// <summary>The mean of X, given with <see cref="StandardDeviation"/> in place of the arguments.</summary>
    public object? Mean { get; set; }

    /// <summary>The standard deviation of X, given with <see cref="Mean"/> in place of the arguments.</summary>
    public object? StandardDeviation { get; set; }
}

namespace McDsl;

/// <summary>The Gumbel law of the largest value: P(X ≤ x) = exp(−exp(−z)), z = (x − location) / scale.</summary>
public sealed class GumbelAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="location">The mode.</param>
    /// <param name="scale">The scale, positive.</param>
    public GumbelAttribute(object location, object scale) => (Location, Scale) = (location, scale);

    /// <summary>For a law given by <see cref="Mean"/> and <see cref="StandardDeviation"/>.</summary>
    public GumbelAttribute()
    {
    }

    /// <summary>The mode.</summary>
    public object? Location { get; }

    /// <summary>The scale, positive.</summary>
    public object? Scale { get; }

    /// <summary>The mean of X, given with <see cref="StandardDeviation"/> in place of the arguments.</summary>
    public object? Mean { get; set; }

    /// <summary>The standard deviation of X, given with <see cref="Mean"/> in place of the arguments.</summary>
    public object? StandardDeviation { get; set; }
}

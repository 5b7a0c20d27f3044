namespace McDsl;

/// <summary>The Cauchy law: f(x) = 1 / (π scale (1 + z²)), z = (x − location) / scale.</summary>
public sealed class CauchyAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="location">The centre.</param>
    /// <param name="scale">The scale, positive.</param>
    public CauchyAttribute(object location, object scale) => (Location, Scale) = (location, scale);

    /// <summary>The centre.</summary>
    public object Location { get; }

    /// <summary>The scale, positive.</summary>
    public object Scale { get; }
}

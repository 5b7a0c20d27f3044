namespace McDsl;

/// <summary>The Laplace law: f(x) = exp(−|z|) / (2 scale), z = (x − location) / scale.</summary>
public sealed class LaplaceAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="location">The centre.</param>
    /// <param name="scale">The scale, positive.</param>
    public LaplaceAttribute(object location, object scale) => (Location, Scale) = (location, scale);

    /// <summary>The centre.</summary>
    public object Location { get; }

    /// <summary>The scale, positive.</summary>
    public object Scale { get; }
}

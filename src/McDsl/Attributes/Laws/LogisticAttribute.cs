namespace McDsl;

/// <summary>The logistic law: P(X ≤ x) = 1 / (1 + exp(−z)), z = (x − location) / scale.</summary>
public sealed class LogisticAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="location">The centre.</param>
    /// <param name="scale">The scale, positive.</param>
    public LogisticAttribute(object location, object scale) => (Location, Scale) = (location, scale);

    /// <summary>The centre.</summary>
    public object Location { get; }

    /// <summary>The scale, positive.</summary>
    public object Scale { get; }
}

namespace McDsl;

/// <summary>The power law: P(X ≤ x) = (x / scale)^exponent from 0 to scale.</summary>
public sealed class PowerAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="exponent">The exponent, positive.</param>
    /// <param name="scale">The greatest value, positive.</param>
    public PowerAttribute(object exponent, object scale) => (Exponent, Scale) = (exponent, scale);

    /// <summary>The exponent, positive.</summary>
    public object Exponent { get; }

    /// <summary>The greatest value, positive.</summary>
    public object Scale { get; }
}

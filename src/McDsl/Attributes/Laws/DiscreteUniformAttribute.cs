namespace McDsl;

/// <summary>The discrete uniform law: each whole number from lower to upper is equally likely.</summary>
public sealed class DiscreteUniformAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="lower">The least value, a whole number.</param>
    /// <param name="upper">The greatest value, a whole number.</param>
    public DiscreteUniformAttribute(object lower, object upper) => (Lower, Upper) = (lower, upper);

    /// <summary>The least value, a whole number.</summary>
    public object Lower { get; }

    /// <summary>The greatest value, a whole number.</summary>
    public object Upper { get; }
}

namespace McDsl;

/// <summary>The uniform law: f(x) = 1 / (upper − lower) from lower to upper.</summary>
public sealed class UniformAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">The greatest value, above the least.</param>
    public UniformAttribute(object lower, object upper) => (Lower, Upper) = (lower, upper);

    /// <summary>The least value.</summary>
    public object Lower { get; }

    /// <summary>The greatest value, above the least.</summary>
    public object Upper { get; }
}

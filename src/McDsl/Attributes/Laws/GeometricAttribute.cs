namespace McDsl;

/// <summary>The geometric law of the trials up to the first success: P(k) = p (1 − p)^(k − 1) for k from 1.</summary>
public sealed class GeometricAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="p">The probability of each success, above 0 and at most 1.</param>
    public GeometricAttribute(object p) => P = p;

    /// <summary>The probability of each success, above 0 and at most 1.</summary>
    public object P { get; }
}

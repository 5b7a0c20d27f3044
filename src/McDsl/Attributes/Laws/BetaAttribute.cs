namespace McDsl;

/// <summary>The beta law: f(x) = x^(a − 1) (1 − x)^(b − 1) / B(a, b) from 0 to 1.</summary>
public sealed class BetaAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="a">The shape at 0, positive.</param>
    /// <param name="b">The shape at 1, positive.</param>
    public BetaAttribute(object a, object b) => (A, B) = (a, b);

    /// <summary>The shape at 0, positive.</summary>
    public object A { get; }

    /// <summary>The shape at 1, positive.</summary>
    public object B { get; }
}

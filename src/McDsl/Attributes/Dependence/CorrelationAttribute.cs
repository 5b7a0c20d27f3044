namespace McDsl;

/// <summary>
/// Ties two scalar inputs by a Gaussian copula. Each keeps its own law, and their normal scores have this correlation;
/// for normal inputs, that is their own. A pair with no such attribute has the coefficient 0.
/// </summary>
/// <param name="first">The <c>nameof</c> one input.</param>
/// <param name="second">The <c>nameof</c> the other.</param>
/// <param name="coefficient">From −1 to 1: a constant or <c>nameof</c> a member.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class CorrelationAttribute(string first, string second, object coefficient) : Attribute
{
    /// <summary>The name of one input.</summary>
    public string First => first;

    /// <summary>The name of the other.</summary>
    public string Second => second;

    /// <summary>The correlation of their normal scores.</summary>
    public object Coefficient => coefficient;
}

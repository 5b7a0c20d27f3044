namespace McDsl;

/// <summary>The categorical law: P(k) = weights[k] / Σ weights, for k from 0.</summary>
/// <param name="weights">
/// The weights, none negative: each a constant or <c>nameof</c> a member, or else <c>nameof</c> one array of them.
/// </param>
public sealed class CategoricalAttribute(params object[] weights) : InputAttribute
{
    /// <summary>The weights, which need not sum to 1.</summary>
    public IReadOnlyList<object> Weights { get; } = weights;
}

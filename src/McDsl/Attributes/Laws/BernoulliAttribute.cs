namespace McDsl;

/// <summary>The Bernoulli law: 1 (true) with probability p, else 0 (false).</summary>
public sealed class BernoulliAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="p">The probability of 1, from 0 to 1.</param>
    public BernoulliAttribute(object p) => P = p;

    /// <summary>The probability of 1, from 0 to 1.</summary>
    public object P { get; }
}

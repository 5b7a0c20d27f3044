namespace McDsl;

/// <summary>The binomial law: P(k) = C(n, k) p^k (1 − p)^(n − k) for k from 0 to n.</summary>
public sealed class BinomialAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="p">The probability of each success, from 0 to 1.</param>
    /// <param name="n">The number of trials, a whole number from 0.</param>
    public BinomialAttribute(object p, object n) => (P, N) = (p, n);

    /// <summary>The probability of each success, from 0 to 1.</summary>
    public object P { get; }

    /// <summary>The number of trials, a whole number from 0.</summary>
    public object N { get; }
}

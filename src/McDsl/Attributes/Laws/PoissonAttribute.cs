namespace McDsl;

/// <summary>The Poisson law: P(k) = lambda^k exp(−lambda) / k! for k from 0.</summary>
public sealed class PoissonAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="lambda">The mean, from 0 to 1e15.</param>
    public PoissonAttribute(object lambda) => Lambda = lambda;

    /// <summary>The mean, from 0 to 1e15.</summary>
    public object Lambda { get; }
}

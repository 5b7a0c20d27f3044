namespace McDsl;

/// <summary>The Erlang law: a sum of shape exponentials, which is Gamma(shape, rate).</summary>
public sealed class ErlangAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="shape">The number of terms, a whole number from 1.</param>
    /// <param name="rate">The rate of each term, positive.</param>
    public ErlangAttribute(object shape, object rate) => (Shape, Rate) = (shape, rate);

    /// <summary>The number of terms, a whole number from 1.</summary>
    public object Shape { get; }

    /// <summary>The rate of each term, positive.</summary>
    public object Rate { get; }
}

namespace McDsl;

/// <summary>The log-normal law: ln X is normal with mean mu and standard deviation sigma.</summary>
public sealed class LogNormalAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="mu">The mean of ln X.</param>
    /// <param name="sigma">The standard deviation of ln X, positive.</param>
    public LogNormalAttribute(object mu, object sigma) => (Mu, Sigma) = (mu, sigma);

    /// <summary>For a law given by <see cref="Mean"/> and <see cref="StandardDeviation"/>.</summary>
    public LogNormalAttribute()
    {
    }

    /// <summary>The mean of ln X.</summary>
    public object? Mu { get; }

    /// <summary>The standard deviation of ln X, positive.</summary>
    public object? Sigma { get; }

    /// <summary>The mean of X, given with <see cref="StandardDeviation"/> in place of the arguments.</summary>
    public object? Mean { get; set; }

    /// <summary>The standard deviation of X, given with <see cref="Mean"/> in place of the arguments.</summary>
    public object? StandardDeviation { get; set; }
}

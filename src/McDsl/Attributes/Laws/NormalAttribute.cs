namespace McDsl;

/// <summary>
/// The normal law: f(x) = exp(−z²/2) / (standardDeviation √(2π)), z = (x − mean) / standardDeviation.
/// </summary>
public sealed class NormalAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="mean">The mean.</param>
    /// <param name="standardDeviation">The standard deviation, positive.</param>
    public NormalAttribute(object mean, object standardDeviation) =>
        (Mean, StandardDeviation) = (mean, standardDeviation);

    /// <summary>The mean.</summary>
    public object Mean { get; }

    /// <summary>The standard deviation, positive.</summary>
    public object StandardDeviation { get; }

    /// <summary>How pseudo-random values are drawn. The default is the fastest.</summary>
    public NormalMethod Method { get; set; }
}

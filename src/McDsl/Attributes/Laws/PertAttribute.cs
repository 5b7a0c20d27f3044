namespace McDsl;

/// <summary>The PERT law: lower + (upper − lower) Beta(1 + 4m, 5 − 4m), m = (mode − lower) / (upper − lower).</summary>
public sealed class PertAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">The greatest value, above the least.</param>
    /// <param name="mode">The likeliest value, from the least to the greatest.</param>
    public PertAttribute(object lower, object upper, object mode) => (Lower, Upper, Mode) = (lower, upper, mode);

    /// <summary>The least value.</summary>
    public object Lower { get; }

    /// <summary>The greatest value, above the least.</summary>
    public object Upper { get; }

    /// <summary>The likeliest value, from the least to the greatest.</summary>
    public object Mode { get; }
}

namespace McDsl;

/// <summary>The chi-squared law: Gamma(freedom / 2, 1 / 2).</summary>
public sealed class ChiSquaredAttribute : InputAttribute
{
    /// <summary>Each argument is a constant or <c>nameof</c> a member.</summary>
    /// <param name="freedom">The degrees of freedom, positive.</param>
    public ChiSquaredAttribute(object freedom) => Freedom = freedom;

    /// <summary>The degrees of freedom, positive.</summary>
    public object Freedom { get; }
}

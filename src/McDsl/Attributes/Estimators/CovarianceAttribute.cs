namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>CovarianceOfName</c>, which estimates the covariances and correlations among
/// it and some other outputs and inputs.
/// </summary>
/// <param name="others">The <c>nameof</c> up to 63 outputs and scalar inputs; none means every scalar input.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class CovarianceAttribute(params string[] others) : Attribute
{
    /// <summary>The other outputs and inputs; empty means every scalar input.</summary>
    public IReadOnlyList<string> Others => others;
}

namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>MomentsOfName</c>, which estimates its mean, variance, skewness and kurtosis,
/// and its raw and central moments.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class MomentsAttribute : Attribute
{
    /// <summary>The highest order of the raw and central moments, from 1 to 32. The default is 4.</summary>
    public int Order { get; set; } = 4;
}

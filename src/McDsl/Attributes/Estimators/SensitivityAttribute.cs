namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>SensitivityOfName</c>, which estimates the share of its variance that each
/// input causes. It samples the inputs' own laws at scrambled Sobol points, whatever biasing or design other estimators
/// use.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class SensitivityAttribute : Attribute
{
    /// <summary>
    /// The most inputs in an interaction whose index is wanted, from 1 to 10. The default is 1: main and total indices
    /// only. Each interaction costs one more evaluation at every point.
    /// </summary>
    public int Order { get; set; } = 1;
}

namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>IntegralOfName</c>, which estimates its integral over the support of some
/// inputs, averaged over the others: the mean of the output divided by those inputs' density.
/// </summary>
/// <param name="inputs">The <c>nameof</c> each input to integrate over; none means all.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class IntegralAttribute(params string[] inputs) : Attribute
{
    /// <summary>The inputs to integrate over; empty means all.</summary>
    public IReadOnlyList<string> Inputs => inputs;
}

namespace McDsl;

/// <summary>
/// On a <see langword="bool"/> output <c>Name</c>, generates <c>ProbabilityOfName</c>, which estimates how often it is
/// true.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class ProbabilityAttribute : Attribute;

namespace McDsl;

/// <summary>On an output <c>Name</c>, generates <c>MeanOfName</c>, which estimates its expected value.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class MeanAttribute : Attribute;

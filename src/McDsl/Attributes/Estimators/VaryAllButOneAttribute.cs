namespace McDsl;

/// <summary>
/// On an output <c>Name</c>, generates <c>VaryAllButOneOfName</c>, which estimates the share of its variance that goes
/// when each input is fixed at its median, or where <see cref="FixedAtAttribute"/> says. It samples the inputs' own
/// laws at scrambled Sobol points, whatever biasing or design other estimators use.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class VaryAllButOneAttribute : Attribute;

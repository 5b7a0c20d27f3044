namespace McDsl;

/// <summary>
/// Samples in pairs, at the quantiles u and 1 − u of every input. It helps an output that rises or falls steadily with
/// its inputs, and harms a symmetric one. On a class, it is the default for every output.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class AntitheticAttribute : Attribute;

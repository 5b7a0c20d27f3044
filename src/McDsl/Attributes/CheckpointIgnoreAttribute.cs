namespace McDsl;

/// <summary>
/// Says that a checkpoint need not compare this member, nor anything that it leads to. Use it on what cannot change the
/// answer, or on what cannot be compared, such as a connection to a solver; then name a new file when that changes.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class CheckpointIgnoreAttribute : Attribute;

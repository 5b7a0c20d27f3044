namespace McDsl.Execution;

/// <summary>
/// A call's part in a run that is spread over a cluster. The client and every silo make the same call.
/// </summary>
internal interface IClusterRole;

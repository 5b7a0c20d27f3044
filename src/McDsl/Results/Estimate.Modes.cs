using System.Runtime.InteropServices;
using McDsl.Results;

namespace McDsl;

[StructLayout(LayoutKind.Auto)]
public readonly partial record struct Estimate
{
    // Null stands for none, so that estimates without modes are equal however they were made.
    private readonly FailureModes? _modes;

    /// <summary>
    /// The ways in which the event occurs, as <c>[AutoBias]</c> found them, from the largest share down. Other runs
    /// have none. The list prints as a table.
    /// </summary>
    public IReadOnlyList<FailureMode> Modes
    {
        get => _modes ?? FailureModes.None;
        init => _modes = value is { Count: > 0 } ? new(value) : null;
    }
}

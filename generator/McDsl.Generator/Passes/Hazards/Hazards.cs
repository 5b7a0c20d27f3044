using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>What could go wrong at one operation with no exception to show for it.</summary>
[Flags]
internal enum Hazard
{
    None = 0,
    FirstIsNaN = 1,
    SecondIsNaN = 2,

    /// <summary>The exact result is above the range of its integer type.</summary>
    TooHigh = 4,
    TooLow = 8,
}

/// <summary>The places in a kernel's functions that need a check at run time.</summary>
internal sealed class Hazards
{
    private readonly Dictionary<Apply, Hazard> _found = [];

    /// <summary>The loops that may take many trips.</summary>
    public HashSet<Loop> LongLoops { get; } = [];

    public Hazard At(Apply operation) => _found.TryGetValue(operation, out Hazard hazard) ? hazard : Hazard.None;

    public void Add(Apply operation, Hazard hazard) => _found[operation] = At(operation) | hazard;
}

using McDsl.Designs;

namespace McDsl.Execution;

/// <summary>What a checkpoint decides for the call that goes on from it. A silo learns it from its client.</summary>
/// <param name="MayStopEarly">See <see cref="DesignRequest"/>. It shapes a design.</param>
/// <param name="IsFirstRelease">Whether release 0.1.0 began the file, so that its searches and rules apply.</param>
/// <param name="Frozen">What each finished search found, by its name.</param>
internal readonly record struct Resumption(
    bool MayStopEarly, bool IsFirstRelease = false, IReadOnlyDictionary<string, double[]>? Frozen = null);

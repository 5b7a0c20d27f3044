using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>The fixed sizes that make results independent of the processor's vector width.</summary>
internal static class Lanes
{
    /// <summary>Random streams run side by side. A narrower processor takes them a few at a time.</summary>
    public const int Count = 8;

    /// <summary>Every column's length is a multiple of this: two vectors of the widest kind.</summary>
    public const int Granule = 2 * Count;

    /// <summary>
    /// For hot loops. The JIT's first tier inlines nothing, which makes vector code very slow; and its last would copy
    /// the loop into a small caller, whose inlining budget then runs out inside the loop.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Optimised as well, so that a call that the JIT does not inline never runs first-tier code.</summary>
    public const MethodImplOptions Inline =
        MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;

    /// <summary>
    /// For the code around those loops that runs once a block or column. At the JIT's early tiers it costs more than a
    /// cheap model's whole block, and many runs end before the last tier arrives.
    /// </summary>
    public const MethodImplOptions EachBlock = MethodImplOptions.AggressiveOptimization;

    /// <summary>For a rare path that is called from a hot loop, and should not lengthen it.</summary>
    public const MethodImplOptions Cold = Hot;

    /// <summary>Whether to run the <c>Vector512</c> code rather than its portable twin.</summary>
    public static bool Wide => Vector512.IsHardwareAccelerated;

    public static int RoundUp(int count) => (count + Granule - 1) & -Granule;

    /// <summary>Rounds up so far that one sample of each antithetic pair still makes whole granules.</summary>
    public static int RoundUpToPairs(int count) => (count + (2 * Granule) - 1) & -(2 * Granule);
}

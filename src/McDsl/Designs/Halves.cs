using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>Deals a hypercube's units to the two halves of a column's range, by one bit of their index.</summary>
/// <param name="First">The first unit of the batch.</param>
/// <param name="Units">The hypercube's size, a multiple of twice the bit's value.</param>
/// <param name="Bit">From 0.</param>
/// <param name="Key">
/// Chooses which half is which, and turns the upper half's order so that it is not the lower's.
/// </param>
internal readonly record struct Halves(uint First, uint Units, int Bit, StreamKey Key);

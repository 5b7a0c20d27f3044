using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// The keys of a nested uniform scramble (Owen, 1995) of one coordinate, done as a hash of its reversed digits (Laine
/// and Karras, 2011): in a product, each bit depends only on those below it. One multiplication by a random odd number
/// and one addition already give every pair of points the law that Owen's scramble does, and so its variance. The other
/// rounds make the error close to normal, which the interval needs.
/// </summary>
internal readonly record struct SobolScramble(
    ulong Odd1, ulong Shift1, ulong Even1, ulong Odd2, ulong Shift2, ulong Even2)
{
    /// <summary>Leaves the points as they are.</summary>
    public static SobolScramble None => new(1, 0, 0, 1, 0, 0);

    public static SobolScramble Of(StreamKey key) => new(
        key.Word(0) | 1, key.Word(1), key.Word(2) << 1, key.Word(3) | 1, key.Word(4), key.Word(5) << 1);
}

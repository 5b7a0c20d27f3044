using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// A random order of n items that is computed, not stored. It is a Feistel network on a grid a little larger than n,
/// repeated for the few items that land outside (Black and Rogaway, "Ciphers with arbitrary finite domains", 2002). A
/// last rotation makes each item's place exactly uniform, which keeps estimates unbiased however good the network is.
/// </summary>
internal struct KeyedPermutation
{
    public const int MostItems = 1 << 30;

    public RoundKeys Keys;

    [MethodImpl(Lanes.EachBlock)]
    public KeyedPermutation(StreamKey key, uint items)
    {
        Items = items;
        LowBits = (BitOperations.Log2(items) + 1) / 2;
        Highs = ((items - 1) >> LowBits) + 1;
        Rotation = (uint)key.Below(items);

        // A small grid mixes more slowly.
        DoubleRounds = items < 256 ? 4 : 2;
        for (int round = 0; round < DoubleRounds; round++)
        {
            Keys[round] = key.Word(round + 1);
        }
    }

    public uint Items { get; }

    /// <summary>An item's low bits are one side of the grid.</summary>
    public int LowBits { get; }

    /// <summary>The length of the other side.</summary>
    public uint Highs { get; }

    public uint Rotation { get; }

    public int DoubleRounds { get; }

    /// <summary>Replaces whole granules of items by their places.</summary>
    public readonly void Apply(Span<uint> items)
    {
        if (Lanes.Wide)
        {
            Vector512Strata.Permute(this, items);
        }
        else
        {
            VectorStrata.Permute(this, items);
        }
    }

    [InlineArray(4)]
    public struct RoundKeys
    {
        private ulong _key;
    }
}

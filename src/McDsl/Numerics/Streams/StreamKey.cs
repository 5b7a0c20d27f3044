using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>
/// Identifies one column's random numbers. It has 128 bits so that no streams collide, even over trillions of blocks.
/// </summary>
internal readonly record struct StreamKey(ulong Low, ulong High)
{
    /// <summary>2^64 divided by the golden ratio: the increment of SplitMix64.</summary>
    public const ulong Gamma = 0x9E3779B97F4A7C15;

    public static StreamKey Of(long seed, string name)
    {
        StreamKey key = new StreamKey(0, Gamma).With(seed);
        foreach (char letter in name)
        {
            key = key.With(letter);
        }

        return key.With(~name.Length);
    }

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood, 2014), a bijection.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>One of any number of random words that this key stands for.</summary>
    public ulong Word(int index) => Mix(Low + ((ulong)index * Gamma)) ^ High;

    /// <summary>A random whole number from 0 up to a bound, from word 0.</summary>
    public long Below(long bound) => (long)Math.BigMul(Word(0), (ulong)bound, out _);

    /// <summary>A key for a part of this one, such as an array's element. Different parts get different keys.</summary>
    public StreamKey With(long part)
    {
        ulong low = Mix(Low + Gamma + (ulong)part) ^ High;
        return new(low, Mix(low) + Low);
    }
}

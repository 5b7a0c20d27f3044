using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace McDsl.Numerics;

/// <summary>The arithmetic of <see cref="RandomStream"/>: one vector of its generators, in registers.</summary>
internal struct Vector512Xoshiro
{
    private Vector512<ulong> _a, _b, _c, _d;

    [MethodImpl(Lanes.Inline)]
    public Vector512Xoshiro(ref RandomStream stream, int firstLane)
    {
        ref ulong words = ref Unsafe.Add(ref stream[0], firstLane);
        _a = Vector512.LoadUnsafe(ref words);
        _b = Vector512.LoadUnsafe(ref words, Lanes.Count);
        _c = Vector512.LoadUnsafe(ref words, 2 * Lanes.Count);
        _d = Vector512.LoadUnsafe(ref words, 3 * Lanes.Count);
    }

    public static bool IsNarrow
    {
        [MethodImpl(Lanes.Inline)]
        get => Vector512<ulong>.Count < Lanes.Count;
    }

    /// <summary>Fills the state from two SplitMix64 sequences, one for each half of the key.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Seed(ref RandomStream stream, StreamKey key, long block)
    {
        const int Half = 2 * Lanes.Count;
        key = key.With(block);
        for (int word = 0; word < Half; word += Vector512<ulong>.Count)
        {
            Vector512<ulong> steps = (Vector512<ulong>.Indices + Vector512.Create((ulong)word + 1)) * StreamKey.Gamma;
            Mix(steps + Vector512.Create(key.Low)).StoreUnsafe(ref stream[word]);
            Mix(steps + Vector512.Create(key.High)).StoreUnsafe(ref stream[Half + word]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void AdvanceTo(ref RandomStream stream, ulong firstWord)
    {
        var first = new Vector512Xoshiro(ref stream, 0);
        long steps = 0;
        for (; first._a[0] != firstWord; steps++)
        {
            first.Next();
        }

        first.Save(ref stream, 0);
        for (int lane = Vector512<ulong>.Count; lane < Lanes.Count; lane += Vector512<ulong>.Count)
        {
            var generator = new Vector512Xoshiro(ref stream, lane);
            for (long step = 0; step < steps; step++)
            {
                generator.Next();
            }

            generator.Save(ref stream, lane);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void NextBits(ref RandomStream stream, Span<ulong> bits)
    {
        ref ulong first = ref MemoryMarshal.GetReference(bits);
        for (int lane = 0; lane < Lanes.Count; lane += Vector512<ulong>.Count)
        {
            var generator = new Vector512Xoshiro(ref stream, lane);
            for (nuint i = (nuint)lane; i < (nuint)bits.Length; i += Lanes.Count)
            {
                generator.Next().StoreUnsafe(ref first, i);
            }

            generator.Save(ref stream, lane);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void NextUniform(ref RandomStream stream, Span<double> values, double offset, double scale)
    {
        ref double first = ref MemoryMarshal.GetReference(values);
        Vector512<double> offsets = Vector512.Create(offset), scales = Vector512.Create(scale);

        // A step waits for the one before, so narrow vectors run two at a time.
        for (int lane = 0; lane < Lanes.Count; lane += 2 * Vector512<ulong>.Count)
        {
            Vector512Xoshiro generator = new(ref stream, lane);
            Vector512Xoshiro next = IsNarrow ? new(ref stream, lane + Vector512<ulong>.Count) : default;
            for (nuint i = (nuint)lane; i < (nuint)values.Length; i += Lanes.Count)
            {
                Vector512.FusedMultiplyAdd(generator.NextUniform(), scales, offsets).StoreUnsafe(ref first, i);
                if (IsNarrow)
                {
                    Vector512.FusedMultiplyAdd(next.NextUniform(), scales, offsets)
                        .StoreUnsafe(ref first, i + (nuint)Vector512<ulong>.Count);
                }
            }

            generator.Save(ref stream, lane);
            if (IsNarrow)
            {
                next.Save(ref stream, lane + Vector512<ulong>.Count);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    public Vector512<ulong> Next()
    {
        Vector512<ulong> result = Bits.RotateLeft(_a + _d, 23) + _a;
        Vector512<ulong> shifted = _b << 17, d = _d ^ _b;
        if (IsNarrow)
        {
            _c ^= _a;
            _b ^= _c;
            _c ^= shifted;
        }
        else
        {
            // Each chain of two exclusive ors is one instruction in AVX-512.
            _b = _b ^ _c ^ _a;
            _c = _c ^ shifted ^ _a;
        }

        _a ^= d;
        _d = Bits.RotateLeft(d, 45);
        return result;
    }

    /// <summary>An odd multiple of 2^-53 in (0, 1), from the top 52 bits.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector512<double> NextUniform()
    {
        const double JustBelowOne = 1 - (1.0 / (1L << 53));
        Vector512<ulong> oneToTwo = (Next() >> 12) | Vector512.Create(0x3FF0000000000000UL);
        return oneToTwo.As<ulong, double>() - Vector512.Create(JustBelowOne);
    }

    [MethodImpl(Lanes.Inline)]
    public readonly void Save(ref RandomStream stream, int firstLane)
    {
        ref ulong words = ref Unsafe.Add(ref stream[0], firstLane);
        _a.StoreUnsafe(ref words);
        _b.StoreUnsafe(ref words, Lanes.Count);
        _c.StoreUnsafe(ref words, 2 * Lanes.Count);
        _d.StoreUnsafe(ref words, 3 * Lanes.Count);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<ulong> Mix(Vector512<ulong> z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}

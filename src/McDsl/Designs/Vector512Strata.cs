using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>The loops of <see cref="Strata"/> and <see cref="KeyedPermutation"/>.</summary>
internal static class Vector512Strata
{
    [MethodImpl(Lanes.Hot)]
    public static void Count(uint first, uint count, Span<uint> strata)
    {
        Vector512<uint> next = Vector512<uint>.Indices + Vector512.Create(first), last = Vector512.Create(count - 1);
        foreach (ref Vector512<uint> vector in MemoryMarshal.Cast<uint, Vector512<uint>>(strata))
        {
            vector = Vector512.Min(next, last);
            next += Vector512.Create((uint)Vector512<uint>.Count);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Split(in Halves halves, Span<uint> strata)
    {
        Vector512<uint> unit = Vector512<uint>.Indices + Vector512.Create(halves.First);
        Vector512<uint> below = Vector512.Create((1U << halves.Bit) - 1),
            last = Vector512.Create((halves.Units / 2) - 1);
        foreach (ref Vector512<uint> vector in MemoryMarshal.Cast<uint, Vector512<uint>>(strata))
        {
            vector = Vector512.Min(Vector512.ConditionalSelect(below, unit, unit >> 1), last);
            unit += Vector512.Create((uint)Vector512<uint>.Count);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Join(in Halves halves, Span<uint> strata)
    {
        Vector512<uint> unit = Vector512<uint>.Indices + Vector512.Create(halves.First);
        Vector512<uint> bit = Vector512.Create(1U << halves.Bit),
            upper = bit & Vector512.Create((uint)halves.Key.Word(1));
        Vector512<uint> half = Vector512.Create(halves.Units / 2),
            turn = Vector512.Create((uint)halves.Key.Below(halves.Units / 2));
        foreach (ref Vector512<uint> vector in MemoryMarshal.Cast<uint, Vector512<uint>>(strata))
        {
            vector = Vector512.ConditionalSelect(
                Vector512.Equals(unit & bit, upper), Wrap(vector + turn, half) + half, vector);
            unit += Vector512.Create((uint)Vector512<uint>.Count);
        }
    }

    /// <summary>It follows the digit and what lies below it, so that no step divides.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Walk(long cell, long stride, uint digits, uint placeValue, Span<uint> strata)
    {
        Span<uint> firstDigits = stackalloc uint[Vector512<uint>.Count],
            firstRests = stackalloc uint[Vector512<uint>.Count];
        for (int lane = 0; lane < Vector512<uint>.Count; lane++)
        {
            uint number = (uint)((cell + (lane / 2 * stride)) % (digits * placeValue));
            (firstDigits[lane], firstRests[lane]) = Math.DivRem(number, placeValue);
        }

        uint leap = (uint)(Vector512<uint>.Count / 2 * stride % (digits * placeValue));
        Vector512<uint> digit = Vector512.Create<uint>(firstDigits), digitLeap = Vector512.Create(leap / placeValue);
        Vector512<uint> rest = Vector512.Create<uint>(firstRests), restLeap = Vector512.Create(leap % placeValue);
        Vector512<uint> places = Vector512.Create(placeValue), count = Vector512.Create(digits);
        foreach (ref Vector512<uint> vector in MemoryMarshal.Cast<uint, Vector512<uint>>(strata))
        {
            vector = digit;
            rest += restLeap;
            digit = Wrap(digit + digitLeap - Vector512.GreaterThanOrEqual(rest, places), count);
            rest = Wrap(rest, places);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Permute(in KeyedPermutation order, Span<uint> items)
    {
        // Each pass is short, so that the processor overlaps many vectors' chains of multiplications.
        Span<Vector512<uint>> vectors = MemoryMarshal.Cast<uint, Vector512<uint>>(items);
        for (int round = 0; round < order.DoubleRounds; round++)
        {
            var rounds = new DoubleRound(order, round);
            foreach (ref Vector512<uint> vector in vectors)
            {
                vector = rounds.Apply(vector);
            }
        }

        Vector512<uint> count = Vector512.Create(order.Items), rotation = Vector512.Create(order.Rotation);
        foreach (ref Vector512<uint> vector in vectors)
        {
            if (Vector512.GreaterThanOrEqualAny(vector, count))
            {
                WalkBack(order, ref vector);
            }

            vector = Wrap(vector + rotation, count);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Place(ReadOnlySpan<uint> strata, double count, Span<double> points)
    {
        Span<Vector512<double>> vectors = MemoryMarshal.Cast<double, Vector512<double>>(points);
        ReadOnlySpan<Vector512<uint>> numbers = MemoryMarshal.Cast<uint, Vector512<uint>>(strata);
        Vector512<double> counts = Vector512.Create(count), widths = Vector512.Create(1 / count);
        for (int i = 0; i < numbers.Length; i++)
        {
            vectors[2 * i] = Tail(Vector512.WidenLower(numbers[i]), vectors[2 * i], counts, widths);
            vectors[(2 * i) + 1] = Tail(Vector512.WidenUpper(numbers[i]), vectors[(2 * i) + 1], counts, widths);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Tail(
        Vector512<ulong> number, Vector512<double> uniform, Vector512<double> count, Vector512<double> width)
    {
        Vector512<double> rounder = Vector512.Create(Bits.Rounder);
        Vector512<double> stratum = (number.As<ulong, double>() | rounder) - rounder;
        Vector512<double> lower = (stratum + uniform) * width, upper = (stratum - count + uniform) * width;
        return Vector512.ConditionalSelect(Vector512.LessThan<double>(lower, -upper), lower, upper);
    }

    [MethodImpl(Lanes.Cold)]
    private static void WalkBack(in KeyedPermutation order, ref Vector512<uint> vector)
    {
        Vector512<uint> count = Vector512.Create(order.Items);
        do
        {
            Vector512<uint> again = vector;
            for (int round = 0; round < order.DoubleRounds; round++)
            {
                again = new DoubleRound(order, round).Apply(again);
            }

            vector = Vector512.ConditionalSelect(Vector512.LessThan(vector, count), vector, again);
        }
        while (Vector512.GreaterThanOrEqualAny(vector, count));
    }

    /// <summary>x mod n, for x below 2n.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<uint> Wrap(Vector512<uint> x, Vector512<uint> n) => Vector512.Min(x, x - n);

    private readonly struct DoubleRound
    {
        private readonly Vector512<uint> _lowKey, _highKey, _lowMask, _highs;
        private readonly int _lowBits;

        [MethodImpl(Lanes.Inline)]
        public DoubleRound(in KeyedPermutation order, int round)
        {
            _lowKey = Vector512.Create((uint)order.Keys[round]);
            _highKey = Vector512.Create((uint)(order.Keys[round] >> 32));
            _lowMask = Vector512.Create((1U << order.LowBits) - 1);
            _highs = Vector512.Create(order.Highs);
            _lowBits = order.LowBits;
        }

        [MethodImpl(Lanes.Inline)]
        public Vector512<uint> Apply(Vector512<uint> item)
        {
            Vector512<uint> high = item >> _lowBits, low = (item + Hash(high, _lowKey)) & _lowMask;
            high = Wrap(high + ((Hash(low, _highKey) * _highs) >> 16), _highs);
            return (high << _lowBits) | low;
        }

        /// <summary>Sixteen bits. The multipliers are the two halves of the golden ratio's 64-bit fraction.</summary>
        [MethodImpl(Lanes.Inline)]
        private static Vector512<uint> Hash(Vector512<uint> x, Vector512<uint> key)
        {
            x = (x ^ key) * Vector512.Create(0x9E3779B9U);
            return ((x ^ (x >> 15)) * Vector512.Create(0x7F4A7C15U)) >> 16;
        }
    }
}

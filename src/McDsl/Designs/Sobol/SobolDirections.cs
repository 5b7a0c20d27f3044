namespace McDsl.Designs;

/// <summary>
/// The direction numbers of Joe and Kuo, "Constructing Sobol sequences with better two-dimensional projections" (2008),
/// in the format of scripts/pack_sobol.py. Only as many dimensions are unpacked as have been asked for.
/// </summary>
internal static class SobolDirections
{
    public const int PerDimension = 64;

    private static ulong[] _numbers = [];

    /// <summary>A dimension's numbers, each reversed: its lowest bit is the first binary digit.</summary>
    public static ReadOnlySpan<ulong> Of(int dimension)
    {
        // Threads that race here unpack the same numbers, and each reads its own array.
        ulong[] numbers = Volatile.Read(ref _numbers);
        if (numbers.Length <= dimension * PerDimension)
        {
            numbers = Unpack(Math.Min(Limits.MostSobolDimensions, Math.Max(64, 4 * dimension)));
            Volatile.Write(ref _numbers, numbers);
        }

        return numbers.AsSpan(dimension * PerDimension, PerDimension);
    }

    private static ulong[] Unpack(int dimensions)
    {
        using Stream packed = typeof(SobolDirections).Assembly.GetManifestResourceStream("McDsl.JoeKuo.bin")!;
        (ulong buffer, int buffered) = (0, 0);
        ulong Take(int count)
        {
            for (; buffered < count; buffered += 8)
            {
                buffer |= (ulong)packed.ReadByte() << buffered;
            }

            ulong taken = buffer & ((1UL << count) - 1);
            (buffer, buffered) = (buffer >> count, buffered - count);
            return taken;
        }

        var numbers = new ulong[dimensions * PerDimension];
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            Span<ulong> v = numbers.AsSpan(dimension * PerDimension, PerDimension);
            int degree = dimension == 0 ? PerDimension : (int)Take(5);
            ulong inner = dimension == 0 ? 0 : Take(degree - 1);
            for (int k = 0; k < degree; k++)
            {
                v[k] = Reverse(dimension == 0 ? 1 : (Take(k) << 1) | 1, k + 1);
            }

            Extend(v, degree, inner);
        }

        return numbers;
    }

    /// <summary>
    /// The recurrence of the primitive polynomial. In reversed numbers, halving is a shift to the left.
    /// </summary>
    private static void Extend(Span<ulong> v, int degree, ulong inner)
    {
        for (int k = degree; k < PerDimension; k++)
        {
            v[k] = v[k - degree] ^ (v[k - degree] << degree);
            for (int back = 1; back < degree; back++)
            {
                v[k] ^= v[k - back] * ((inner >> (degree - 1 - back)) & 1);
            }
        }
    }

    private static ulong Reverse(ulong value, int bits)
    {
        ulong reversed = 0;
        for (int bit = 0; bit < bits; bit++)
        {
            reversed = (reversed << 1) | ((value >> bit) & 1);
        }

        return reversed;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>Makes and folds the pairs of neighbouring rows. Each step is exact or rounds as a scalar does.</summary>
internal static class Pairs
{
    /// <summary>Spreads a column's first half over all of it, following each value by its negative.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Mirror(Span<double> column)
    {
        ref double first = ref MemoryMarshal.GetReference(column);
        if (Lanes.Wide)
        {
            Vector512<double> signs = Vector512.Create(Vector128.Create(0.0, -0.0));
            for (nint i = (column.Length / 2) - 8; i >= 0; i -= 8)
            {
                Vector512<double> x = Vector512.LoadUnsafe(ref first, (nuint)i);
                Vector512<double> lower = Vector512.Shuffle(x, Vector512.Create(0, 0, 1, 1, 2, 2, 3, 3L));
                Vector512<double> upper = Vector512.Shuffle(x, Vector512.Create(4, 4, 5, 5, 6, 6, 7, 7L));
                (lower ^ signs).StoreUnsafe(ref first, (nuint)(2 * i));
                (upper ^ signs).StoreUnsafe(ref first, (nuint)(2 * i) + 8);
            }

            return;
        }

        for (nint i = (column.Length / 2) - 1; i >= 0; i--)
        {
            Vector128<double> pair = Vector128.Create(Unsafe.Add(ref first, i)) ^ Vector128.Create(0.0, -0.0);
            pair.StoreUnsafe(ref first, (nuint)(2 * i));
        }
    }

    /// <summary>Writes factor × (x[2j] + sign × x[2j + 1]) over the first half of a column.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fold(Span<double> column, double sign, double factor)
    {
        int j = 0;
        for (; Avx512F.IsSupported && (2 * j) + 16 <= column.Length; j += 8)
        {
            Vector512<double> lower = Vector512.LoadUnsafe(ref column[2 * j]),
                upper = Vector512.LoadUnsafe(ref column[(2 * j) + 8]);
            Vector512<long> evens = Vector512<long>.Indices << 1;
            Vector512<double> second = Avx512F.PermuteVar8x64x2(lower, evens + Vector512<long>.One, upper);
            (factor * (Avx512F.PermuteVar8x64x2(lower, evens, upper) + (sign * second))).StoreUnsafe(ref column[j]);
        }

        for (; j < column.Length / 2; j++)
        {
            column[j] = factor * (column[2 * j] + (sign * column[(2 * j) + 1]));
        }
    }
}

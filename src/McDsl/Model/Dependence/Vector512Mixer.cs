using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Model;

using static Vector512;
using V = Vector512<double>;

/// <summary>The loop of <see cref="ColumnMixer"/>. A batch's rows come in fours of the widest vectors.</summary>
internal static class Vector512Mixer
{
    [MethodImpl(Lanes.Hot)]
    public static void Mix(
        ref double origin, nint stride, double constant, ReadOnlySpan<ColumnMixer.Term> terms, Span<double> target)
    {
        nuint width = (nuint)V.Count;
        for (int row = 0; row < target.Length; row += 4 * V.Count)
        {
            V a = Create(constant), b = a, c = a, d = a;
            foreach (ref readonly ColumnMixer.Term term in terms)
            {
                ref double source = ref Unsafe.Add(ref origin, (term.Column * stride) + row);
                V factor = Create(term.Factor);
                a = FusedMultiplyAdd(LoadUnsafe(ref source), factor, a);
                b = FusedMultiplyAdd(LoadUnsafe(ref source, width), factor, b);
                c = FusedMultiplyAdd(LoadUnsafe(ref source, 2 * width), factor, c);
                d = FusedMultiplyAdd(LoadUnsafe(ref source, 3 * width), factor, d);
            }

            a.StoreUnsafe(ref target[row]);
            b.StoreUnsafe(ref target[row], width);
            c.StoreUnsafe(ref target[row], 2 * width);
            d.StoreUnsafe(ref target[row], 3 * width);
        }
    }
}

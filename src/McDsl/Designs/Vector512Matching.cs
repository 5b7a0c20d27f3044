using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Designs;

using static Vector512;
using V = Vector512<double>;

/// <summary>The loops of <see cref="MomentTarget"/>.</summary>
internal static class Vector512Matching
{
    [MethodImpl(Lanes.Hot)]
    public static void Measure(in MomentTarget target, ReadOnlySpan<double> draws, ref MomentSums sums)
    {
        ref double first = ref MemoryMarshal.GetReference(draws);
        V precision = Create(1 / target.Deviation), origin = Create(-target.Mean / target.Deviation);
        V below = Create((target.Mean - target.Minimum) / target.Deviation);
        V above = Create((target.Maximum - target.Mean) / target.Deviation);
        Span<LaneTotals> totals = stackalloc LaneTotals[8];
        for (int lane = 0; lane < Lanes.Count; lane += V.Count)
        {
            V sd = default, sdd = default, sg = default, sgd = default;
            V sgdd = default, sgg = default, sggd = default, sggdd = default;
            for (nuint i = (nuint)lane; i < (nuint)draws.Length; i += Lanes.Count)
            {
                V d = FusedMultiplyAdd(LoadUnsafe(ref first, i), precision, origin);
                V g = MinNative(MinNative(below + d, above - d), V.One), gd = g * d;
                (sd, sg, sgd) = (sd + d, sg + g, sgd + gd);
                sdd = FusedMultiplyAdd(d, d, sdd);
                sgdd = FusedMultiplyAdd(gd, d, sgdd);
                sgg = FusedMultiplyAdd(g, g, sgg);
                sggd = FusedMultiplyAdd(gd, g, sggd);
                sggdd = FusedMultiplyAdd(gd, gd, sggdd);
            }

            sd.StoreUnsafe(ref totals[0][lane]);
            sdd.StoreUnsafe(ref totals[1][lane]);
            sg.StoreUnsafe(ref totals[2][lane]);
            sgd.StoreUnsafe(ref totals[3][lane]);
            sgdd.StoreUnsafe(ref totals[4][lane]);
            sgg.StoreUnsafe(ref totals[5][lane]);
            sggd.StoreUnsafe(ref totals[6][lane]);
            sggdd.StoreUnsafe(ref totals[7][lane]);
        }

        sums.D += totals[0].Sum();
        sums.DD += totals[1].Sum();
        sums.G += totals[2].Sum();
        sums.GD += totals[3].Sum();
        sums.GDD += totals[4].Sum();
        sums.GG += totals[5].Sum();
        sums.GGD += totals[6].Sum();
        sums.GGDD += totals[7].Sum();
    }

    [MethodImpl(Lanes.Hot)]
    public static void Move(in MomentTarget target, MomentMove move, ReadOnlySpan<double> draws, Span<double> moved)
    {
        ref double from = ref MemoryMarshal.GetReference(draws[..moved.Length]),
            to = ref MemoryMarshal.GetReference(moved);
        V mean = Create(target.Mean), deviation = Create(target.Deviation);
        V minimum = Create(target.Minimum), maximum = Create(target.Maximum);
        V shift = Create(move.Shift), stretch = Create(move.Stretch / target.Deviation);
        if (target.KeepsClearOfBounds(move))
        {
            for (nuint i = 0; i < (nuint)moved.Length; i += (nuint)V.Count)
            {
                V x = LoadUnsafe(ref from, i), room = MinNative(MinNative(x - minimum, maximum - x), deviation);
                FusedMultiplyAdd(FusedMultiplyAdd(x - mean, stretch, shift), room, x).StoreUnsafe(ref to, i);
            }

            return;
        }

        V most = Create(MomentTarget.MostOfGap), least = Create(-MomentTarget.MostOfGap);
        for (nuint i = 0; i < (nuint)moved.Length; i += (nuint)V.Count)
        {
            V x = LoadUnsafe(ref from, i), below = x - minimum, above = maximum - x;
            V step = FusedMultiplyAdd(x - mean, stretch, shift) * MinNative(MinNative(below, above), deviation);
            (x + MinNative(MaxNative(step, below * least), above * most)).StoreUnsafe(ref to, i);
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace McDsl.Numerics;

/// <summary>
/// The loops of <see cref="PowerSums"/>, over whole granules. Each keeps eight running sums, and a narrow processor
/// takes those in several passes.
/// </summary>
internal static class Vector512Sums
{
    [MethodImpl(Lanes.Hot)]
    public static PowerSums Powers(ReadOnlySpan<double> values, double centre)
    {
        ref double first = ref MemoryMarshal.GetReference(values);
        Unsafe.SkipInit(out LaneTotals firsts);
        Unsafe.SkipInit(out LaneTotals seconds);
        Unsafe.SkipInit(out LaneTotals thirds);
        Unsafe.SkipInit(out LaneTotals fourths);
        Unsafe.SkipInit(out LaneTotals magnitudes);
        Vector512<double> centres = Vector512.Create(centre);
        Vector512<long> zeros = default;
        for (int lane = 0; lane < Lanes.Count; lane += Vector512<double>.Count)
        {
            Vector512<double> s1 = default, s2 = default, s3 = default, s4 = default, size = default;
            for (nuint i = (nuint)lane; i < (nuint)values.Length; i += Lanes.Granule)
            {
                Vector512<double> x = Vector512.LoadUnsafe(ref first, i),
                    y = Vector512.LoadUnsafe(ref first, i + Lanes.Count);
                Vector512<double> a = x - centres, b = y - centres, aa = a * a, bb = b * b;
                s1 += a + b;
                s2 += aa + bb;
                s3 += Vector512.FusedMultiplyAdd(aa, a, bb * b);
                s4 += Vector512.FusedMultiplyAdd(aa, aa, bb * bb);
                size += Vector512.Abs(x) + Vector512.Abs(y);
                zeros -= Vector512.Equals<double>(x, default).As<double, long>()
                    + Vector512.Equals<double>(y, default).As<double, long>();
            }

            s1.StoreUnsafe(ref firsts[lane]);
            s2.StoreUnsafe(ref seconds[lane]);
            s3.StoreUnsafe(ref thirds[lane]);
            s4.StoreUnsafe(ref fourths[lane]);
            size.StoreUnsafe(ref magnitudes[lane]);
        }

        return new()
        {
            First = firsts.Sum(),
            Second = seconds.Sum(),
            Third = thirds.Sum(),
            Fourth = fourths.Sum(),
            Magnitudes = magnitudes.Sum(),
            NonZero = values.Length - Vector512.Sum(zeros),
        };
    }

    [MethodImpl(Lanes.Hot)]
    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        // x − x is +0 for a finite x, and NaN otherwise.
        ReadOnlySpan<Vector512<double>> vectors = MemoryMarshal.Cast<double, Vector512<double>>(values);
        Vector512<double> even = default, odd = default;
        int i = 0;
        for (; i < vectors.Length - 1; i += 2)
        {
            even |= vectors[i] - vectors[i];
            odd |= vectors[i + 1] - vectors[i + 1];
        }

        bool finite = (even | odd) == Vector512<double>.Zero;
        foreach (double value in values[(i * Vector512<double>.Count)..])
        {
            finite &= double.IsFinite(value);
        }

        return finite;
    }

    [MethodImpl(Lanes.Hot)]
    public static double Products(ReadOnlySpan<double> x, double xCentre, ReadOnlySpan<double> y, double yCentre)
    {
        ref double xs = ref MemoryMarshal.GetReference(x), ys = ref MemoryMarshal.GetReference(y[..x.Length]);
        Vector512<double> xCentres = Vector512.Create(xCentre), yCentres = Vector512.Create(yCentre);
        Unsafe.SkipInit(out LaneTotals totals);
        for (int lane = 0; lane < Lanes.Count; lane += Vector512<double>.Count)
        {
            Vector512<double> sum = default;
            for (nuint i = (nuint)lane, j = i + Lanes.Count; i < (nuint)x.Length; i += Lanes.Granule,
                j += Lanes.Granule)
            {
                sum += Vector512.FusedMultiplyAdd(
                    Vector512.LoadUnsafe(ref xs, i) - xCentres,
                    Vector512.LoadUnsafe(ref ys, i) - yCentres,
                    (Vector512.LoadUnsafe(ref xs, j) - xCentres) * (Vector512.LoadUnsafe(ref ys, j) - yCentres));
            }

            sum.StoreUnsafe(ref totals[lane]);
        }

        return totals.Sum();
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McDsl.Simd;

namespace McDsl.Sampling;

using static Vector512;
using static Vector512Polynomials;
using V = Vector512<double>;

/// <summary>
/// Normal draws by the Box-Muller transform, which has no branch and no table. Of each 16 values, i and i + 8 are a
/// pair: generator i's first step gives their radius, and its second their angle. A draw is within 1e-13 of the exact
/// transform of those bits, and at most 8.58 in size.
/// </summary>
internal static class Vector512BoxMuller
{
    /// <summary>
    /// In one loop, a pair's chain of dependent steps is too long for the processor to overlap with the next pair's. So
    /// the first loop leaves each pair's squared radius and its angle's bits in its place, for the second.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(ref RandomStream stream, Span<double> values, double mean, double standardDeviation)
    {
        ref double first = ref MemoryMarshal.GetReference(values);
        V means = Create(mean), deviations = Create(standardDeviation);
        for (int lane = 0; lane < Lanes.Count; lane += V.Count)
        {
            var generator = new Vector512Xoshiro(ref stream, lane);
            for (nuint i = (nuint)lane; i < (nuint)values.Length; i += Lanes.Granule)
            {
                MinusLog(generator.NextUniform()).StoreUnsafe(ref first, i);
                generator.Next().As<ulong, double>().StoreUnsafe(ref first, i + Lanes.Count);
            }

            generator.Save(ref stream, lane);
        }

        for (int lane = 0; lane < Lanes.Count; lane += V.Count)
        {
            for (nuint i = (nuint)lane; i < (nuint)values.Length; i += Lanes.Granule)
            {
                V radius = Bits.Sqrt(LoadUnsafe(ref first, i));

                // With the angle a in [-π/4, π/4), (cos a + sin a, cos a - sin a) covers a quadrant of the circle of
                // radius √2. The top 52 bits give the angle, and the lowest two the quadrant.
                Vector512<ulong> bits = LoadUnsafe(ref first, i + Lanes.Count).As<double, ulong>();
                V t = ((bits >> 12).As<ulong, double>() | V.One) - Create(1.5);
                V z = t * t, square = z * z;
                V sinOverT = AngleSin(z, square), cos = AngleCos(z, square);
                V x = FusedMultiplyAdd(t, sinOverT, cos) ^ (bits << 63).As<ulong, double>();
                V y = FusedMultiplyAdd(-t, sinOverT, cos) ^ ((bits << 62) & Create(1UL << 63)).As<ulong, double>();
                FusedMultiplyAdd(x * radius, deviations, means).StoreUnsafe(ref first, i);
                FusedMultiplyAdd(y * radius, deviations, means).StoreUnsafe(ref first, i + Lanes.Count);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static V MinusLog(V u)
    {
        V m = Vector512Binary.SplitNormal(u, out V exponent);
        V s = (m - V.One) / (m + V.One), z = s * s;
        return FusedMultiplyAdd(RadiusLog(z, z * z), s, exponent * Create(-0.6931471805599453));
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace McDsl.Numerics;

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
                V square = MinusLog(generator.NextUniform());
                if (Vector512Xoshiro.IsNarrow)
                {
                    square.StoreUnsafe(ref first, i);
                    generator.Next().As<ulong, double>().StoreUnsafe(ref first, i + Lanes.Count);
                }
                else
                {
                    WritePair(Bits.Sqrt(square), generator.Next(), means, deviations, ref first, i);
                }
            }

            generator.Save(ref stream, lane);

            // Without AVX-512 a pair takes too many instructions to overlap with the next, unless it takes two loops.
            for (nuint i = (nuint)lane; Vector512Xoshiro.IsNarrow && i < (nuint)values.Length; i += Lanes.Granule)
            {
                Vector512<ulong> bits = LoadUnsafe(ref first, i + Lanes.Count).As<double, ulong>();
                WritePair(Bits.Sqrt(LoadUnsafe(ref first, i)), bits, means, deviations, ref first, i);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void WritePair(V radius, Vector512<ulong> bits, V means, V deviations, ref double first, nuint i)
    {
        // With the angle a in [-π/4, π/4), (cos a + sin a, cos a - sin a) covers a quadrant of the circle of radius √2.
        // The top 52 bits give the angle, and the lowest two the quadrant.
        V t = ((bits >> 12).As<ulong, double>() | V.One) - Create(1.5);
        V z = t * t, square = z * z;
        V sinOverT = AngleSin(z, square), cos = AngleCos(z, square);
        V x = FusedMultiplyAdd(t, sinOverT, cos) ^ (bits << 63).As<ulong, double>();
        V y = FusedMultiplyAdd(-t, sinOverT, cos) ^ ((bits << 62) & Create(1UL << 63)).As<ulong, double>();
        FusedMultiplyAdd(x * radius, deviations, means).StoreUnsafe(ref first, i);
        FusedMultiplyAdd(y * radius, deviations, means).StoreUnsafe(ref first, i + Lanes.Count);
    }

    [MethodImpl(Lanes.Inline)]
    private static V MinusLog(V u)
    {
        V m = Vector512Binary.SplitNormal(u, out V exponent);
        V s = (m - V.One) / (m + V.One), z = s * s;
        return FusedMultiplyAdd(RadiusLog(z, z * z), s, exponent * Create(-0.6931471805599453));
    }
}

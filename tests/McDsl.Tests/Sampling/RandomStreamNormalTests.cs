using MathNet.Numerics;
using McDsl.Numerics;

namespace McDsl.Tests.Sampling;

public class RandomStreamNormalTests
{
    private const int BlockLength = 1024;

    [Fact]
    public void DrawsAreTheBoxMullerTransformOfTheBits()
    {
        ulong[] bits = new ulong[1 << 18];
        double[] draws = new double[bits.Length];
        Seeded(0).NextBits(bits);
        Seeded(0).NextNormal(draws);

        foreach (int i in Enumerable.Range(0, bits.Length).Where(i => i % 16 < 8))
        {
            double radius = Math.Sqrt(-2 * Math.Log(Math.ScaleB((bits[i] >> 12) + 0.5, -52)));
            (double sin, double cos) = double.SinCosPi(Math.ScaleB(bits[i + 8] >> 12, -53));
            Assert.Equal(radius * sin * ((bits[i + 8] & 1) == 0 ? 1 : -1), draws[i], 1e-13);
            Assert.Equal(radius * cos * ((bits[i + 8] & 2) == 0 ? 1 : -1), draws[i + 8], 1e-13);
        }
    }

    [Theory]
    [InlineData(0UL, 8.571674348652905)]
    [InlineData(ulong.MaxValue, 1.4901161193847656e-8)]
    public void TheMostExtremeBitsGiveTheRightRadius(ulong bits, double radius)
    {
        // With its first word 0, a generator's next value is its last word, rotated.
        RandomStream stream = Seeded(0);
        (stream[0], stream[24]) = (0, bits);
        double[] draws = new double[16];

        stream.NextNormal(draws);

        Assert.Equal(1, double.Hypot(draws[0], draws[8]) / radius, 1e-13);
    }

    [Fact]
    public void DrawsDependNeitherOnTheWidthNorOnHowAColumnIsCut()
    {
        double[] whole = new double[BlockLength], cut = new double[BlockLength];
        RandomStream wide = Seeded(0), portable = wide;

        Vector512BoxMuller.Fill(ref wide, whole, 3, 0.7);
        foreach (Range part in new[] { ..16, 16..16, 16..64, 64..400, 400.. })
        {
            VectorBoxMuller.Fill(ref portable, cut.AsSpan(part), 3, 0.7);
        }

        Assert.Equal(whole, cut);
        Assert.Equal(wide[..].ToArray(), portable[..].ToArray());
    }

    [Fact]
    public void MeanAndStandardDeviationShiftAndScaleTheStandardDraws()
    {
        double[] standard = new double[64], scaled = new double[64];

        Seeded(0).NextNormal(standard);
        Seeded(0).NextNormal(scaled, 10, 0.3);

        Assert.Equal(standard.Select(z => Math.FusedMultiplyAdd(z, 0.3, 10)), scaled);
    }

    [Fact]
    public void EveryQuarterSigmaOutToFiveSigmaHoldsItsShare()
    {
        const int Blocks = 100_000, Cells = 42;
        long[] counts = new long[Cells];
        double[] draws = new double[BlockLength];
        for (int block = 0; block < Blocks; block++)
        {
            Seeded(block).NextNormal(draws);
            foreach (double z in draws)
            {
                counts[Math.Clamp((int)Math.Floor(4 * z) + (Cells / 2), 0, Cells - 1)]++;
            }
        }

        static double Below(int cell) => cell == 0 ? 0 : cell == Cells ? 1 : Cdf((cell - (Cells / 2)) / 4.0);

        for (int cell = 0; cell < Cells; cell++)
        {
            double expected = (Below(cell + 1) - Below(cell)) * Blocks * BlockLength;
            Assert.Equal(expected, counts[cell], 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(8)] // The two halves of a pair.
    [InlineData(1)] // Neighbouring generators.
    [InlineData(16)] // Successive pairs of one generator.
    public void DrawsAreIndependent(int distance)
    {
        const int Blocks = 8_000, Side = 8, Freedom = (Side * Side) - 1;
        double[] edges = [double.NegativeInfinity, -2.5, -1.5, -0.7, 0, 0.7, 1.5, 2.5, double.PositiveInfinity];
        long[,] counts = new long[Side, Side];
        double[] draws = new double[BlockLength];
        int Cell(double z) => ~Array.BinarySearch(edges, z) - 1;
        for (int block = 0; block < Blocks; block++)
        {
            Seeded(block).NextNormal(draws);
            for (int i = 0; i < BlockLength; i++)
            {
                if ((i & distance) == 0)
                {
                    counts[Cell(draws[i]), Cell(draws[i + distance])]++;
                }
            }
        }

        double Share(int cell) => Cdf(edges[cell + 1]) - Cdf(edges[cell]);

        double chiSquared = 0;
        for (int cell = 0; cell < Side * Side; cell++)
        {
            double expected = Share(cell / Side) * Share(cell % Side) * Blocks * BlockLength / 2;
            chiSquared += Math.Pow(counts[cell / Side, cell % Side] - expected, 2) / expected;
        }

        Assert.Equal(Freedom, chiSquared, 3.5 * Math.Sqrt(2 * Freedom));
    }

    private static double Cdf(double z) => SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2;

    private static RandomStream Seeded(long block)
    {
        RandomStream stream = default;
        stream.Seed(StreamKey.Of(1, "X"), block);
        return stream;
    }
}

using McDsl.Numerics;

namespace McDsl.Tests.Sampling;

public class RandomStreamTests
{
    // The known answers are those in the tests of Rust's rand_xoshiro, which come from Vigna's reference C code.
    private const ulong SplitMixSeed = 1477776061723855037;

    private static readonly ulong[] SplitMixAnswers =
    [
        1985237415132408290, 2979275885539914483, 13511426838097143398, 8488337342461049707, 15141737807933549159,
        17093170987380407015, 16389528042912955399, 13177319091862933652, 10841969400225389492, 17094824097954834098,
    ];

    private static readonly ulong[] XoshiroAnswersFromOneTwoThreeFour =
    [
        41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162,
        14011001112246962877, 12406186145184390807, 15849039046786891736, 10450023813501588000,
    ];

    [Fact]
    public void MixGivesTheKnownAnswersOfSplitMix64() => Assert.Equal(SplitMixAnswers, SplitMix(SplitMixSeed, 10));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EachLaneGivesTheKnownAnswersOfXoshiro256PlusPlus(bool wide)
    {
        for (int lane = 0; lane < 8; lane++)
        {
            RandomStream stream = Seeded();
            for (int word = 0; word < 4; word++)
            {
                stream[(8 * word) + lane] = (ulong)word + 1;
            }

            // In two calls, so that the state must be saved in between.
            ulong[] bits = new ulong[80];
            foreach (Range part in new[] { ..32, 32.. })
            {
                if (wide)
                {
                    Vector512Xoshiro.NextBits(ref stream, bits.AsSpan(part));
                }
                else
                {
                    VectorXoshiro.NextBits(ref stream, bits.AsSpan(part));
                }
            }

            Assert.Equal(XoshiroAnswersFromOneTwoThreeFour, bits.Where((_, i) => i % 8 == lane));
        }
    }

    [Fact]
    public void TheStateIsTwoSplitMix64SequencesAtBothWidths()
    {
        StreamKey key = StreamKey.Of(3, "Load"), block = key.With(1L << 40);
        ulong[] expected = [.. SplitMix(block.Low, 16), .. SplitMix(block.High, 16)];
        RandomStream wide = default, portable = default;

        Vector512Xoshiro.Seed(ref wide, key, 1L << 40);
        VectorXoshiro.Seed(ref portable, key, 1L << 40);

        Assert.Equal(expected, wide[..].ToArray());
        Assert.Equal(expected, portable[..].ToArray());
    }

    [Fact]
    public void NearbySeedsNamesAndBlocksShareNoValue()
    {
        var seen = new HashSet<ulong>();
        ulong[] bits = new ulong[32];
        RandomStream stream = default;
        foreach (string name in new[] { "", "\0", "X", "Y", "x", "X1", "X2", "XY", "YX" })
        {
            for (long seed = -20; seed < 20; seed++)
            {
                for (long block = 0; block < 40; block++)
                {
                    stream.Seed(StreamKey.Of(seed, name), block);
                    stream.NextBits(bits);
                    Assert.True(bits.All(seen.Add), $"'{name}', seed {seed}, block {block} repeats a value.");
                }
            }
        }
    }

    [Fact]
    public void AUniformIsTheMidpointOfTheCellThatItsTopBitsName()
    {
        ulong[] bits = new ulong[1024];
        double[] wide = new double[1024], portable = new double[1024];
        RandomStream first = Seeded(), second = first;

        Seeded().NextBits(bits);
        Vector512Xoshiro.NextUniform(ref first, wide, 0, 1);
        VectorXoshiro.NextUniform(ref second, portable, 0, 1);

        Assert.Equal(bits.Select(word => Math.ScaleB((word >> 12) + 0.5, -52)), wide);
        Assert.Equal(wide, portable);
    }

    private static RandomStream Seeded()
    {
        RandomStream stream = default;
        stream.Seed(StreamKey.Of(1, "X"), 0);
        return stream;
    }

    private static IEnumerable<ulong> SplitMix(ulong seed, int count) =>
        Enumerable.Range(1, count).Select(step => StreamKey.Mix(seed + ((ulong)step * StreamKey.Gamma)));
}

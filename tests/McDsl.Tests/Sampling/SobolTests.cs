using System.Globalization;
using McDsl.Designs;
using McDsl.Numerics;

namespace McDsl.Tests;

public class SobolTests
{
    [Fact]
    public void UnscrambledPointsAreSciPys()
    {
        long[][] rows = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Sampling", "sobol.tsv")).Skip(1)
            .Select(line => line.Split('\t').Select(cell => long.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        Assert.Equal(120, rows.Length);
        foreach (long[] row in rows)
        {
            // Starting well before the point also steps across 2^32.
            long first = Math.Max(0, (row[1] & -8) - 16384);
            double[] points = Points((int)row[0], SobolScramble.None, first, 16400);
            Assert.Equal(row[2], (long)Math.ScaleB(points[row[1] - first], 52));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1L << 33)]
    public void ScrambledPointsStillFormANet(long first)
    {
        const int Bits = 10;
        double[] x = Points(0, Scramble(1), first, 1 << Bits), y = Points(1, Scramble(2), first, 1 << Bits);
        for (int across = 0; across <= Bits; across++)
        {
            int boxes = x.Zip(y, (a, b) => ((int)Math.ScaleB(a, across), (int)Math.ScaleB(b, Bits - across))).Distinct()
                .Count();
            Assert.Equal(1 << Bits, boxes);
        }
    }

    [Fact]
    public void TheScrambleHasOwensVarianceAndNormalErrors()
    {
        // Nested scrambling puts one independent uniform point in each of n strata, so the mean's variance is 1 / 12n³.
        // A digital shift would give 1 / 12n², and a linear scramble a kurtosis in the hundreds.
        const int Count = 256, Scrambles = 8000;
        double[] errors = [.. Enumerable.Range(0, Scrambles)
            .Select(seed =>
                (Points(5, Scramble(seed), 0, Count).Average() - 0.5) * Math.Sqrt(12.0 * Count * Count * Count))];
        Assert.InRange(errors.Average(), -4 / Math.Sqrt(Scrambles), 4 / Math.Sqrt(Scrambles));
        Check.Relative(1, errors.Average(error => error * error), 4 * Math.Sqrt(3.0 / Scrambles));
        Assert.InRange(errors.Average(error => Math.Pow(error, 4)), 2.5, 6);
    }

    private static SobolScramble Scramble(long seed) => SobolScramble.Of(StreamKey.Of(seed, "X"));

    private static double[] Points(int dimension, SobolScramble scramble, long first, int count)
    {
        var tails = new double[count];
        SobolPoints.Fill(dimension, scramble, first, tails);
        return [.. tails.Select(tail => tail > 0 ? tail : 1 + tail)];
    }
}

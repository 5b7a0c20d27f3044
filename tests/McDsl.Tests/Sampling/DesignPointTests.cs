using System.Collections.Concurrent;

namespace McDsl.Tests;

/// <summary>Looks at the points that each design gives the model.</summary>
public partial class DesignPointTests
{
    [Theory]
    [InlineData(7)]
    [InlineData(1000)]
    public void EachHypercubeHasOnePointInEachStratumOfEachInput(int size)
    {
        Point[] points = Record(model => model.MeanOfLatin, 3 * size);
        foreach (Point[] design in points.Chunk(size))
        {
            Assert.All(Enumerable.Range(0, 3), axis => Assert.Equal(size, Boxes(design, (axis, size))));
        }
    }

    [Fact]
    public void AnEvenHypercubesHalvesAreBalanced()
    {
        foreach (Point[] design in Record(model => model.MeanOfLatin, 3 * 48).Chunk(48))
        {
            Assert.Equal(Enumerable.Repeat(6, 8),
                design.CountBy(p => string.Concat(p.Cdfs.Select(u => u < 0.5))).Select(cell => cell.Value));
        }
    }

    [Fact]
    public void AStratifiedHypercubeFillsItsGridAndStaysLatin()
    {
        foreach (Point[] design in Record(model => model.MeanOfLatinGrid, 2 * 600).Chunk(600))
        {
            Assert.All(Enumerable.Range(0, 3), axis => Assert.Equal(600, Boxes(design, (axis, 600))));
            Assert.All(design.CountBy(p => ((int)(5 * p.Cdfs[0]), (int)(3 * p.Cdfs[1]))), cell =>
                Assert.Equal(40, cell.Value));
        }
    }

    [Fact]
    public void EveryCellOfAGridGetsTheSameCount()
    {
        Point[] points = Record(model => model.MeanOfGrid, 5000);
        Assert.Equal((4970, 35), (points.Length, Boxes(points, (0, 5), (1, 7))));
        Assert.All(
            points.CountBy(p => ((int)(5 * p.Cdfs[0]), (int)(7 * p.Cdfs[1]))), cell => Assert.Equal(142, cell.Value));
    }

    [Fact]
    public void SobolStagesContinueOneSequence()
    {
        // Two replicates of 4,096, in three stages, put two points in each of 4,096 strata.
        Point[] points = Record(model => model.MeanOfSobol, 8192);
        Assert.All(points.CountBy(p => (int)(4096 * p.Cdfs[2])), stratum => Assert.Equal(2, stratum.Value));
    }

    [Fact]
    public void AntitheticPairsAreMirrorImages()
    {
        Point[] points =
            [.. Record(model => model.MeanOfPaired, 3001), .. Record(model => model.MeanOfPairedSobol, 512)];
        Assert.Equal(3512, points.Length);
        Assert.All(points.Chunk(2), pair =>
            Assert.All(pair[0].Cdfs.Zip(pair[1].Cdfs), u => Assert.Equal(1, u.First + u.Second, 1e-12)));
    }

    [Theory]
    [InlineData(203)]
    [InlineData(400_001)]
    public void EachBatchMatchesItsLawsMomentsAndStaysInTheirSupport(int size)
    {
        foreach (Point[] batch in Record(model => model.MeanOfMatched, 2 * size).Chunk(size))
        {
            foreach ((int axis, double mean,
                double variance) in new[] { (0, 0.5, 1.0 / 12), (1, 3, 4), (2, 0.5, 0.25) })
            {
                Assert.Equal(mean, batch.Average(p => p.Values[axis]), 1e-11);
                Assert.Equal(variance, batch.Average(p => Math.Pow(p.Values[axis] - mean, 2)), 1e-11);
                Assert.DoesNotContain(batch, p => p.Cdfs[axis] is <= 0 or >= 1);
            }
        }
    }

    private static int Boxes(Point[] points, params (int Axis, int Strata)[] grid) =>
        points.Select(p => grid.Aggregate(
            0L, (box, side) => (box * side.Strata) + (int)(side.Strata * p.Cdfs[side.Axis]))).Distinct().Count();

    private static Point[] Record(Func<Recorder, Func<RunOptions, CancellationToken, Estimate>> method, int samples)
    {
        var model = new Recorder();
        Estimate estimate = method(model)(new() { Samples = samples, Threads = 1 }, default);
        Assert.Equal(model.Points.Count, estimate.Samples);
        return [.. model.Points];
    }

    private sealed record Point(double[] Values)
    {
        public double[] Cdfs { get; } =
            [Values[0], MathNet.Numerics.Distributions.Normal.CDF(3, 2, Values[1]), 1 - Math.Exp(-2 * Values[2])];
    }

    [MonteCarlo(Vectorize = Vectorize.Never)]
    private sealed partial class Recorder
    {
        public ConcurrentQueue<Point> Points { get; } = [];

        [Uniform(0, 1)] public double U { get; set; }
        [Normal(3, 2)] public double X { get; set; }
        [Exponential(2, Count = 2)] public double[] E { get; set; }

        [Mean, LatinHypercube(Replicates = 3)] public double Latin() => Note();

        [Mean, LatinHypercube(Replicates = 2), Stratified(nameof(U), Strata = 5), Stratified(nameof(X), Strata = 3)]
        public double LatinGrid() => Note();

        [Mean, Stratified(nameof(U), Strata = 5), Stratified(nameof(X), Strata = 7)] public double Grid() => Note();

        [Mean, QuasiRandom(Replicates = 2)] public double Sobol() => Note();

        [Mean, Antithetic] public double Paired() => Note();

        [Mean, Antithetic, QuasiRandom] public double PairedSobol() => Note();

        [Mean, MomentMatching(Replicates = 2)] public double Matched() => Note();

        private double Note()
        {
            Points.Enqueue(new([U, X, E[1]]));
            return U;
        }
    }
}

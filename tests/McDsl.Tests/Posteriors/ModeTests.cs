using McDsl.Posteriors;

namespace McDsl.Tests.Posteriors;

/// <summary>Chains on posteriors whose modes annealing loses.</summary>
public partial class ModeTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void TwoModesIn24InputsGetTheirShares(int seed) =>
        Check.Near(-0.4, Mirrored().MeanOfFirst(new() { Seed = seed }), 0.003);

    [Fact]
    public void EveryEstimatorSeesTheLesserMode()
    {
        (Modes model, RunOptions options) = (Mirrored(), new() { Samples = 30_000 });
        Check.Near(0.01 + 0.09, model.MomentsOfFirst(options).Variance, 0.005);
        Check.Near(0.5, model.QuantilesOfFirst(options)[0.95], 0.01);
        Check.Near(0.9, model.HistogramOfFirst(options).Cdf(0), 0.006);
        SampleSet draws = model.DrawSamples(options);
        Check.Near(0.1, draws.Bootstrap("First", x => x.ToArray().Average(value => value > 0 ? 1 : 0), 200), 0.006);
        Check.Near(-0.4, model.MeanOfFirst(new() { AbsoluteError = 0.01 }), 0.01 / 1.95);
    }

    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(5, 0.08)]
    [InlineData(10, 0.02)]
    public void ANarrowModeIsFoundBesideAWideOne(int count, double width)
    {
        var model = new Modes(count, 20, new(0.3, _ => -5, 0.2), new(0.7, _ => 5, width));
        Assert.All([0, 1], seed => Check.Near(2, model.MeanOfFirst(new() { Seed = seed }), 0.035));
    }

    [Fact]
    public void ModesNeedNoSymmetry()
    {
        static Func<int, double> Centre(int k) => i => i == 0 ? k : 3 * Math.Sin(7 * k * i * i);
        var model = new Modes(12, 5, new(0.2, Centre(1), 0.1), new(0.5, Centre(2), 0.08), new(0.3, Centre(3), 0.12));
        Check.Near(0.2 + 1 + 0.9, model.MeanOfFirst(), 0.006);
    }

    [Fact]
    public void ASpikeOnTopOfAModeIsFound()
    {
        var model = new Modes(6, 10, new(0.5, _ => 1, 1), new(0.5, _ => 1, 0.05));
        Check.Near((1 + 0.0025) / 2, model.MomentsOfFirst().Variance, 0.01);
    }

    [Fact]
    public void MoreModesThanTheSearchCanHoldAreWarnedOf()
    {
        static Modes.Mode Scattered(int k) => new(1, i => 3 * Math.Sin(7 * k * (i + 1) * (i + k)), 0.05);
        Modes.Mode[] many = [.. Enumerable.Range(1, 40).Select(Scattered)];
        Estimate mean = new Modes(12, 5, many).MeanOfFirst(new() { Samples = 20_000 });
        Assert.True(mean.Warnings.HasFlag(EstimateWarnings.SeparateModes));
    }

    [Theory]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.MinValue)]
    [InlineData(-1e10)]
    public void APeakMayLieOnAWall(double penalty)
    {
        var model = new Custom((a, b) => a < 0 || b < 0 ? penalty : -a - b)
        {
            First = Distribution.Uniform(-50, 50),
            Second = Distribution.Uniform(-50, 50),
        };
        Check.Near(1, model.MeanOfU(new() { Samples = 30_000 }), 0.025);
    }

    [Fact]
    public void TheSearchCountsAgainstTheBudget()
    {
        long calls = 0;
        var model = new Custom((a, b) =>
            (0 * Interlocked.Increment(ref calls)) - (100 * Math.Pow(Math.Abs(a) - 5, 2)) - Math.Abs(b));
        Assert.Equal(model.MeanOfU(new() { Samples = 7000 }).Samples, calls);
        Assert.InRange(calls, 7000 - 16, 7000);
    }

    // The covariance of a few points has the trace of any other, and its factor must say so.
    [Fact]
    public void ASingularCovarianceKeepsItsSize()
    {
        const int Dimensions = 48;
        var random = new Random(1);
        for (int count = 2; count < 20; count++)
        {
            double[] Row() => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
            double[][] rows = [.. Enumerable.Range(0, Dimensions).Select(_ => Row())];
            double Covariance(int i, int j) => rows[i].Zip(rows[j], (x, y) => x * y).Sum();
            double size = Gaussian.Standard(Dimensions).SizeOf(Gaussian.Of(new double[Dimensions], Covariance));
            Check.Relative(Enumerable.Range(0, Dimensions).Average(i => Covariance(i, i)), size, 1e-9);
        }
    }

    [Fingerprint]
    internal static IEnumerable<double> LostModes(RunOptions options) => Fingerprints.Of(
        new Modes(5, 20, new(0.3, _ => -5, 0.2), new(0.7, _ => 5, 0.08)).MeanOfFirst(options with { Samples = 8000 }));

    private static Modes Mirrored() => new(24, 2, new(0.1, _ => 0.5, 0.1), new(0.9, _ => -0.5, 0.1));

    /// <summary>A mixture of normal laws, far within a uniform prior.</summary>
    [MonteCarlo, Posterior(nameof(LogLikelihood)), Metropolis]
    internal sealed partial class Modes(int count, double reach, params Modes.Mode[] modes)
    {
        private readonly double[][] _centres =
            [.. modes.Select(mode => Enumerable.Range(0, count).Select(mode.Centre).ToArray())];

        public int Count { get; } = count;

        public Distribution Prior { get; } = Distribution.Uniform(-reach, reach);

        [Distribution(nameof(Prior), Count = nameof(Count))] public double[] X { get; set; }

        public double LogLikelihood()
        {
            double total = double.MinValue;
            for (int k = 0; k < modes.Length; k++)
            {
                double squares = 0, width = modes[k].Width;
                for (int i = 0; i < X.Length; i++)
                {
                    squares += (X[i] - _centres[k][i]) * (X[i] - _centres[k][i]);
                }

                double log = Math.Log(modes[k].Share) - (X.Length * Math.Log(width)) - (squares / width / width / 2);
                total = Math.Max(total, log) + Math.Log(1 + Math.Exp(-Math.Abs(total - log)));
            }

            return total;
        }

        [Mean, Moments, Quantiles(0.95), Histogram] public double First() => X[0];

        internal sealed record Mode(double Share, Func<int, double> Centre, double Width);
    }
}

using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace McDsl.Tests.Posteriors;

public partial class ChainRunTests
{
    [Fact]
    public void TheErrorBarMatchesTheSpreadOverSeeds()
    {
        var (model, options) = (new ObservedChains(), new RunOptions { Samples = 4000, Threads = 1 });
        Estimate[] runs = [.. Enumerable.Range(0, 300).Select(seed => model.MeanOfY(options with { Seed = seed }))];
        double error = Math.Sqrt(runs.Average(run => Math.Pow(run.Value - 0.8, 2)));
        Check.Relative(error, Math.Sqrt(runs.Average(run => run.StandardError * run.StandardError)), 0.12);
        Assert.InRange(runs.Count(run => run.Lower < 0.8 && 0.8 < run.Upper), 274, 296);

        // Independent draws would claim less.
        Assert.True(error > 1.25 * Math.Sqrt(0.2 / 4000));
    }

    [Fact]
    public void AnyBudgetIsKeptToAndCounted()
    {
        foreach (long budget in Enumerable.Range(1, 70).Concat([99, 257, 500, 1001, 3000, 20_011]))
        {
            long calls = 0;
            var model = new Custom((a, b) => (0 * Interlocked.Increment(ref calls)) - (a * a) - (b * b));
            Estimate mean = model.MeanOfU(new() { Samples = budget });
            Assert.Equal(calls, mean.Samples);
            Assert.InRange(calls, budget - (budget / 24), budget);
            Assert.True(double.IsFinite(mean.Value) && (budget > 99 || mean.Warnings != 0), $"{budget}: {mean}");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(50)]
    public void EveryEstimatorWarnsOfATinyBudget(long budget)
    {
        var (model, options) = (new ObservedChains(), new RunOptions { Samples = budget });
        EstimateWarnings[] all =
        [
            model.MomentsOfY(options).Variance.Warnings, model.QuantilesOfY(options)[0.5].Warnings,
            model.HistogramOfY(options).Cdf(1).Warnings, model.ProbabilityOfNegative(options).Warnings,
            model.CovarianceOfY(options).Correlation("Y", "Square").Warnings, model.DrawSamples(options).Warnings,
        ];
        Assert.DoesNotContain(EstimateWarnings.None, all);
    }

    [Fact]
    public void TheScalarPathSeesTheSameDraws() => Assert.Equal(
        new ObservedChains().MeanOfY(new() { Samples = 10_000 }),
        new ObservedScalarChains().MeanOfY(new() { Samples = 10_000 }));

    [Fact]
    public void ALongRunRefinesItsQuantiles() =>
        Check.Near(0.8, new ObservedChains().QuantilesOfY(new() { Samples = 3_000_000 })[0.5], 6e-4);

    [Fact]
    public void TheNumberOfChainsMayBeGiven()
    {
        Check.Near(1, new Counted { Chains = 21 }.MeanOfY(), 0.008);
        Check.Refused(() => new Counted { Chains = 1 }.MeanOfY(), "Chains", "from 2 to 1024");
        Check.Refused(
            () => new Counted { Chains = 100 }.MeanOfY(new() { Samples = 1000 }), "at least 1600", "100 chains");
    }

    [Fact]
    public void ALawWithNoQuantileIsRefused() => Check.Refused(
        () => new Custom((_, _) => 0) { First = Distribution.FromMathNet(new Stable(1.5, 0.5, 1, 0)) }.MeanOfU(),
        "[Metropolis] needs a quantile function for A");

    [Fact]
    public void AnExpensiveLikelihoodIsSharedAmongThreadsAndReportsProgress()
    {
        var (threads, progress) = (new ConcurrentDictionary<int, bool>(), new ProgressLog());
        var model = new Custom((a, _) =>
        {
            threads[Environment.CurrentManagedThreadId] = true;
            Thread.Sleep(1);
            return -a * a;
        });
        Estimate mean = model.MeanOfU(new() { Samples = 1000, Threads = 4, Progress = progress });
        Assert.Equal(new Custom((a, _) => -a * a).MeanOfU(new() { Samples = 1000, Threads = 1 }), mean);
        Assert.Equal(4, threads.Count);
        Assert.True(progress.Count > 2);
        Assert.Equal(
            progress.Select(report => report.Estimate.Samples).Order(),
            progress.Select(report => report.Estimate.Samples));
        Assert.Equal((1, mean), (progress[^1].Fraction, progress[^1].Estimate));
    }

    [Fact]
    public void ATimeLimitInWarmUpGivesNoInterval()
    {
        Estimate mean = new ObservedChains().MeanOfY(new() { TimeLimit = TimeSpan.Zero });
        Assert.True(mean.Warnings.HasFlag(EstimateWarnings.TimeLimitReached | EstimateWarnings.ChainsDisagree));
        Assert.True(mean is { Samples: > 0 and <= 1024, Upper: double.PositiveInfinity, Value: not double.NaN });
    }

    [Fact]
    public void ATimeLimitAfterWarmUpKeepsTheDraws()
    {
        // The clock runs out during one slow call, well after warm-up.
        long calls = 0;
        var model = new Custom((a, _) =>
        {
            Thread.Sleep(Interlocked.Increment(ref calls) == 70_000 ? 2000 : 0);
            return -0.5 * a * a;
        });
        Estimate mean =
            model.MeanOfU(new() { Samples = long.MaxValue, TimeLimit = TimeSpan.FromSeconds(2), Threads = 1 });
        Assert.True(mean.Warnings.HasFlag(EstimateWarnings.TimeLimitReached));
        Assert.InRange(mean.Samples, 1, 70_008);
        Assert.InRange(0, mean.Value - (5 * mean.StandardError), mean.Value + (5 * mean.StandardError));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.02)]
    public void ARunThatIsCancelledAgainAndAgainResumesToTheSameBits(double? target)
    {
        using var folder = new Folder();
        var options = new RunOptions { Samples = 30_000, AbsoluteError = target };
        var model = new Interrupted();
        Estimate expected = model.Run(options, -1);
        options = options with { Checkpoint = folder["run.json"], Threads = 1 };
        long calls = 0;
        for (int i = 0; i < 5; i++, calls += model.Calls)
        {
            Assert.Throws<OperationCanceledException>(() => model.Run(options, expected.Samples / 6));
        }

        Assert.Equal(expected, model.Run(options with { Threads = 2 }, -1));
        Assert.InRange(calls + model.Calls, expected.Samples, 1.1 * expected.Samples);
        Assert.Equal((expected, 0), (model.Run(options, -1), model.Calls));
        Assert.Throws<CheckpointException>(() => model.Run(options with { Samples = 90_000 }, -1));
    }

    [MonteCarlo]
    internal sealed partial class Counted
    {
        public int Chains { get; init; }

        [Normal(0, 1)] public double X { get; set; }

        [Mean, Posterior(nameof(X)), Metropolis(Chains = nameof(Chains))] public double Y() => X;
    }

    [MonteCarlo, Posterior(nameof(LogLikelihood)), Metropolis]
    internal sealed partial class Interrupted
    {
        private readonly Meter _meter = new();

        public long Calls => _meter.Count;

        [Normal(0, 3)] public double X { get; set; }

        public double LogLikelihood() => _meter.Pass(-Math.Abs((X * X) - 1) * 5);

        [Quantiles(0.3)] public double Y() => X;

        public Estimate Run(RunOptions options, long cancelAt)
        {
            using var source = new CancellationTokenSource();
            _meter.Reset(count => (count == cancelAt ? source.Cancel : (Action)null)?.Invoke());
            return QuantilesOfY(options, source.Token)[0.3];
        }

        private sealed class Meter
        {
            private long _count;
            private Action<long> _onCount;

            public long Count => _count;

            public void Reset(Action<long> onCount) => (_count, _onCount) = (0, onCount);

            public double Pass(double value)
            {
                _onCount(Interlocked.Increment(ref _count));
                return value;
            }
        }
    }
}

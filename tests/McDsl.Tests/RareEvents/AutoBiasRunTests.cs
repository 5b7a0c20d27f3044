using System.Collections.Concurrent;
using McDsl.Validation;

namespace McDsl.Tests;

/// <summary>The run's options, with a search before the estimate.</summary>
public partial class AutoBiasRunTests
{
    private static readonly double Truth = Exact.Tail(7 / Math.Sqrt(2));

    [Theory]
    [InlineData(1)]
    [InlineData(99)]
    [InlineData(100)]
    [InlineData(137)]
    [InlineData(300)]
    [InlineData(1000)]
    [InlineData(20_000)]
    public void EveryEvaluationIsCountedAndWithinTheBudget(int budget)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var model = new Solver();
            Estimate estimate = model.ProbabilityOfFailure(new() { Samples = budget, Seed = seed });
            Assert.Equal(model.Calls, estimate.Samples);
            Assert.InRange(estimate.Samples, 0.9 * budget, budget);
            Assert.True(
                estimate.Warnings != 0 || Math.Abs(estimate.Value - Truth) < 4 * estimate.StandardError, $"{estimate}");
        }
    }

    [Theory]
    [InlineData(0.1, 15_000)]
    [InlineData(0.01, 40_000)]
    [InlineData(0.0005, 2_000_000)]
    public void AnErrorTargetIsMetWithFewSamples(double target, int most)
    {
        Estimate estimate = new Solver().ProbabilityOfFailure(new() { RelativeError = target });
        Check.Near(Truth, estimate, target * Truth / 1.9);
        Assert.InRange(estimate.Samples, 1, most);
    }

    [Fact]
    public void ProgressCountsTheSearchAndEndsWithTheResult()
    {
        var log = new ProgressLog();
        Estimate estimate = new Solver { OnCall = Pause(10) }.ProbabilityOfFailure(
            new() { Samples = 3000, Threads = 1, Progress = log });
        Assert.Equal(estimate with { Modes = [] }, log[^1].Estimate with { Modes = [] });
        Assert.InRange(log[0].Fraction, 0, 0.5);
        Assert.All(
            log, report => Assert.Equal(report.Estimate.Samples / (double)estimate.Samples, report.Fraction, 0.05));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(400)]
    public void ATimeLimitLeavesAnHonestInterval(int milliseconds)
    {
        Estimate estimate = new Solver { OnCall = Pause(10) }.ProbabilityOfFailure(
            new() { TimeLimit = TimeSpan.FromMilliseconds(milliseconds) });
        Assert.True(estimate.Warnings.HasFlag(EstimateWarnings.TimeLimitReached));
        Assert.InRange(estimate.Samples, 1, 90_000);
        Assert.InRange(Truth, estimate.Lower / 2, 2 * estimate.Upper);
    }

    [Fact]
    public void AGenerousTimeLimitIsNotWarnedOf() => Check.Near(
        Truth, new Solver().ProbabilityOfFailure(new() { TimeLimit = TimeSpan.FromHours(1) }), 0.005 * Truth);

    [Fact]
    public void AnExpensiveModelIsSearchedOnSeveralThreads()
    {
        ConcurrentDictionary<int, bool> threads = [];
        void Record(long call)
        {
            if (call < 100)
            {
                Thread.Sleep(1);
                threads[Environment.CurrentManagedThreadId] = true;
            }
        }

        var options = new RunOptions { Samples = 2000, Threads = 3 };
        Assert.Equal(new Solver().ProbabilityOfFailure(options with { Threads = 1 }),
            new Solver { OnCall = Record }.ProbabilityOfFailure(options));
        Assert.InRange(threads.Count, 2, 3);
    }

    [Theory]
    [InlineData(700)]
    [InlineData(2500)]
    [InlineData(9000)]
    public void ACancelledRunResumesToTheSameResult(int cancelAt)
    {
        using var folder = new Folder();
        using var source = new CancellationTokenSource();
        var options = new RunOptions { Samples = 10_000, Threads = 1, Checkpoint = folder["run.json"] };
        void Cancel(long call)
        {
            if (call == cancelAt)
            {
                source.Cancel();
            }
        }

        var cancelled = new Solver { OnCall = Cancel };
        Assert.ThrowsAny<OperationCanceledException>(() => cancelled.ProbabilityOfFailure(options, source.Token));
        var resumed = new Solver();
        Assert.Equal(new Solver().ProbabilityOfFailure(options with { Checkpoint = null }),
            resumed.ProbabilityOfFailure(options));
        Assert.InRange(resumed.Calls, 1, 10_000 - cancelAt + 1024);
    }

    private static Action<long> Pause(int every) => call =>
    {
        if (call % every == 0)
        {
            Thread.Sleep(1);
        }
    };

    [MonteCarlo]
    private sealed partial class Solver
    {
        private readonly Meter _meter = new();

        public long Calls => _meter.Count;

        public Action<long> OnCall { init => _meter.OnCount = value; }

        [Normal(0, 1)] public double X { get; set; }
        [Normal(0, 1)] public double Y { get; set; }

        [Probability, AutoBias] public bool Failure() => _meter.Pass(X + Y) > 7;
    }

    private sealed class Meter
    {
        private long _count;

        public long Count => _count;

        public Action<long> OnCount { get; set; }

        public double Pass(double value)
        {
            long count = Interlocked.Increment(ref _count);
            OnCount?.Invoke(count);
            return value;
        }
    }
}

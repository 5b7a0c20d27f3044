using System.Collections.Concurrent;

namespace McDsl.Tests;

public partial class StoppingTests
{
    private const double ThreeSigma = 0.9973002039367398;

    [Theory]
    [InlineData(0.1, 900)]
    [InlineData(0.01, 90_000)]
    public void AnErrorTargetTakesTheTextbookNumberOfSamples(double error, int needed)
    {
        Estimate estimate = new Cheap().MeanOfValue(new() { AbsoluteError = error, Confidence = ThreeSigma });
        Assert.InRange(estimate.Samples, 0.85 * needed, 1.25 * needed);
        Assert.InRange(estimate.Upper - estimate.Value, 0, error);
        Assert.Equal(EstimateWarnings.None, estimate.Warnings);
    }

    [Fact]
    public void EitherTargetEndsTheRun()
    {
        Estimate relative = new Cheap().MeanOfOffset(new() { RelativeError = 0.001 });
        Assert.Equal(relative, new Cheap().MeanOfOffset(new() { RelativeError = 0.001, AbsoluteError = 1e-9 }));
        Assert.InRange(relative.Samples, 36_000, 43_000);
    }

    [Fact]
    public void AHeavyTailDoesNotSlipThroughAnErrorTarget()
    {
        int silent = Enumerable.Range(0, 100)
            .Select(seed => new Cheap().MeanOfHeavy(new() { Seed = seed, RelativeError = 0.3, Samples = 50_000 }))
            .Count(run =>
                run.Warnings == EstimateWarnings.None && (run.Lower > Math.Exp(2) || run.Upper < Math.Exp(2)));
        Assert.InRange(silent, 0, 9);
    }

    [Fact]
    public void ATimeLimitEndsAnEndlessRunWithWhatThereIs()
    {
        Estimate estimate =
            new Cheap().MeanOfValue(new() { Samples = long.MaxValue, TimeLimit = TimeSpan.FromMilliseconds(50) });
        Assert.True(estimate.Warnings.HasFlag(EstimateWarnings.TimeLimitReached));
        Assert.Equal(new Cheap().MeanOfValue(new() { Samples = estimate.Samples }).Value, estimate.Value, 1e-12);
    }

    [Fact]
    public void CancellingEndsAnEndlessRun()
    {
        using var source = new CancellationTokenSource();
        var options = new RunOptions { Samples = long.MaxValue, Progress = new ProgressLog(_ => source.Cancel()) };
        Assert.Equal(source.Token, Assert.Throws<OperationCanceledException>(
            () => new Cheap().MeanOfValue(options, source.Token)).CancellationToken);
        Assert.Throws<OperationCanceledException>(() => new Cheap().MeanOfValue(default, source.Token));
    }

    [Fact]
    public void AnExpensiveModelUsesEveryThreadAndReportsProgress()
    {
        var (model, log) = (new Expensive(), new ProgressLog());
        Estimate estimate = model.MeanOfSlow(new() { Samples = 120, Threads = 4, Progress = log });
        Assert.Equal((120, 4), (model.Threads.Count, model.Threads.Distinct().Count()));
        Assert.Equal(new Cheap().MeanOfValue(new() { Samples = 120 }), estimate);
        Assert.Equal((estimate, 1), (log[^1].Estimate, log[^1].Fraction));
        Assert.Contains(log, report => report.Fraction is > 0 and < 1 && report.Remaining > TimeSpan.Zero);
        Assert.Equal(log.Select(report => report.Fraction).Order(), log.Select(report => report.Fraction));
    }

    [Fact]
    public void AnExpensiveModelStopsWithinABlock()
    {
        using var source = new CancellationTokenSource();
        var model = new Expensive();
        var options = new RunOptions { Threads = 2, Progress = new ProgressLog(_ => source.Cancel()) };
        Assert.Throws<OperationCanceledException>(() => model.MeanOfSlow(options, source.Token));
        Assert.InRange(model.Threads.Count, 1, 63);
        Assert.InRange(new Expensive().MeanOfSlow(new() { Threads = 2, TimeLimit = TimeSpan.FromMilliseconds(40) })
            .Samples, 1, 63);
    }

    [MonteCarlo]
    private sealed partial class Cheap
    {
        [Normal(0, 1)] public double X { get; set; }

        [Mean] public double Value() => X;

        [Mean] public double Offset() => X - 10;

        [Mean] public double Heavy() => Math.Exp(2 * X);
    }

    [MonteCarlo]
    private sealed partial class Expensive
    {
        public ConcurrentQueue<int> Threads { get; } = [];

        [Normal(0, 1)] public double X { get; set; }

        [Mean]
        public double Slow()
        {
            Threads.Enqueue(Environment.CurrentManagedThreadId);
            Thread.Sleep(10);
            return X;
        }
    }
}

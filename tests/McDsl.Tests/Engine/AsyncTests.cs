namespace McDsl.Tests;

public partial class AsyncTests
{
    [Fact]
    public async Task TheCallReturnsBeforeTheModelHasRunAndGivesTheSameResult()
    {
        using var gate = new ManualResetEventSlim();
        Task<Estimate> running = new Gated(gate).MeanOfValueAsync(new() { Seed = 3, Samples = 100 });
        Assert.False(running.IsCompleted);
        gate.Set();
        Assert.Equal(new Gated(gate).MeanOfValue(new() { Seed = 3, Samples = 100 }), await running);
    }

    [Fact]
    public async Task CancellationAndErrorsComeThroughTheTask()
    {
        using var gate = new ManualResetEventSlim(initialState: true);
        using var source = new CancellationTokenSource();
        var endless = new RunOptions { Samples = long.MaxValue, Progress = new ProgressLog(_ => source.Cancel()) };
        Task<Estimate> cancelled = new Gated(gate).MeanOfValueAsync(endless, source.Token);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.True(cancelled.IsCanceled);
        await Assert.ThrowsAsync<SampleException>(() => new Gated(gate).MeanOfLogAsync());
        await Assert.ThrowsAsync<ArgumentException>(() => new Gated(gate).MeanOfValueAsync(new() { Samples = 0 }));
    }

    [MonteCarlo]
    private sealed partial class Gated(ManualResetEventSlim gate)
    {
        [Normal(0, 1)] public double X { get; set; }

        [Mean] public double Log() => Math.Log(X);

        [Mean]
        public double Value()
        {
            gate.Wait();
            return X;
        }
    }
}

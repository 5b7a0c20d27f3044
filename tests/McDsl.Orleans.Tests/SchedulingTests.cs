using McDsl.Clustering;

namespace McDsl.Tests;

/// <summary>Silos that are slow, lost or late, and a network that cannot be trusted.</summary>
public sealed class SchedulingTests : IDisposable
{
    private readonly Network _network = new();
    private readonly ManualResetEventSlim _over = new();

    public void Dispose()
    {
        _over.Set();
        _network.Dispose();
    }

    [Theory]
    [InlineData(12)]
    [InlineData(200)]
    public void AnExpensiveModelUsesEveryThreadOfEverySilo(int samples)
    {
        // No call returns until all twelve threads are in one.
        int inside = 0;
        void Meet()
        {
            Interlocked.Increment(ref inside);
            Wait.Until(() => Volatile.Read(ref inside) >= 12);
        }

        Add("a", 1, Meet);
        Add("b", 3, Meet);
        Add("c", 8, Meet);
        using var folder = new Folder();
        var client = new Hooked(() => Assert.Fail("The client evaluated the model."));
        Assert.Equal(
            new Hooked().MeanOfSquare(new() { Samples = samples }),
            client.MeanOfSquare(_network.Options with { Samples = samples, Checkpoint = folder["run.json"] }));
    }

    [Fact]
    public void ALoneSiloEvaluatesEachSampleOnce()
    {
        long calls = 0;
        Add("a", 3, () => Interlocked.Increment(ref calls));
        Estimate estimate = new Hooked().MeanOfSquare(_network.Options with { RelativeError = 0.01 });
        Assert.Equal(estimate.Samples, calls);
    }

    [Fact]
    public async Task RunsShareASilosThreads()
    {
        int inside = 0, tooMany = 0;
        Add("a", 2, () =>
        {
            Interlocked.Add(ref tooMany, Interlocked.Increment(ref inside) > 2 ? 1 : 0);
            Thread.Sleep(2);
            Interlocked.Decrement(ref inside);
        });
        await Task.WhenAll(
            Enumerable.Range(0, 3).Select(_ => new Hooked().MeanOfSquareAsync(_network.Options with { Samples = 50 })));
        Assert.Equal(0, tooMany);
    }

    [Theory]
    [InlineData("MeanOfSquare", 1)]
    [InlineData("MeanOfSquare", 30_000)]
    [InlineData("QuantilesOfSquare", 100)]
    public void ASiloWhoseModelHangsHoldsNobodyUp(string estimator, int hangsAt)
    {
        int calls = 0;
        Add("hung", 2, () => _over.Wait(Interlocked.Increment(ref calls) >= hangsAt ? Timeout.Infinite : 0));
        Add("sound", 1, () => Wait.Until(() => Volatile.Read(ref calls) >= hangsAt));
        Results.AssertAsLocal(new Hooked(), estimator, _network.Options with { Samples = 200_000 });
    }

    [Fact]
    public void ProgressGoesOnPastAHungSiloWhileThereIsNewWork()
    {
        using var hung = new ManualResetEventSlim();
        Add("hung", 1, () =>
        {
            hung.Set();
            _over.Wait();
        });
        Add("sound", 1, () =>
        {
            hung.Wait();
            Thread.Sleep(1);
        });
        using var cancellation = new CancellationTokenSource(Wait.Longest);
        var log = new ProgressLog(
            report => cancellation.CancelAfter(report.Estimate.Samples > 10 ? TimeSpan.Zero : Wait.Longest));
        Assert.Throws<OperationCanceledException>(() => new Hooked().MeanOfSquare(
            _network.Options with { Samples = 1_000_000_000, Progress = log }, cancellation.Token));
        Assert.InRange(log[^1].Estimate.Samples, 11, long.MaxValue);
    }

    [Fact]
    public void AThreadThatIsStuckInOnePassDoesNotKeepItsSiloFromTheNext()
    {
        // The first call on one silo hangs, and the other silo is lost once the pilot is over.
        int calls = 0;
        Add("stuck", 2, () => _over.Wait(Interlocked.Increment(ref calls) == 1 ? Timeout.Infinite : 0));
        Add("brief", 1, () => Wait.Until(() => Volatile.Read(ref calls) > 0));
        _network.Carry = (silo, request, deliver) =>
            silo == "brief" && request.FirstOutcome + request.Outcomes.Length > 0
                ? throw new IOException()
                : deliver(request);
        Results.AssertAsLocal(new Hooked(), "QuantilesOfSquare", _network.Options with { Samples = 200_000 });
    }

    [Fact]
    public void ASlowSiloGetsLessWork()
    {
        Add("slow", 1, () => Thread.Sleep(20));
        Add("fast", 1, null);
        using var tally = new Tally();
        Results.AssertAsLocal(new Hooked(), "MeanOfSquare", _network.Options with { Samples = 2_000_000 });
        Assert.InRange(tally.GetValueOrDefault("slow"), 0, 20_000);
    }

    [Fact]
    public void ASiloThatJoinsInALaterPassTakesOver()
    {
        Add("first", 2, null);
        _network.Carry = (silo, request, deliver) =>
        {
            if (silo == "first" && request.FirstOutcome > 0)
            {
                _network.Cut("first");
                Add("late", 2, null);
                return new TaskCompletionSource<JobReply>().Task;
            }

            return deliver(request);
        };
        using var tally = new Tally();
        Results.AssertAsLocal(new Hooked(), "QuantilesOfSquare", _network.Options with { Samples = 1_000_000 });
        Assert.Equal((2, 1_000_000), (tally.Count, tally.Total));
    }

    [Theory]
    [InlineData("MeanOfLatin", 1)]
    [InlineData("QuantilesOfPlain", 2)]
    [InlineData("HistogramOfPlain", 3)]
    public void MessagesMayBeLostRepeatedAndOvertakenAndASiloMayForget(string estimator, int seed)
    {
        JobHost[] hosts =
            [.. Enumerable.Range(0, 3).Select(i => _network.Add($"{i}", i + 1, models => models.Serve<Everything>()))];
        var random = new Random(seed);
        _network.Carry = async (_, request, deliver) =>
        {
            int fate, delay;
            lock (random)
            {
                (fate, delay) = (random.Next(12), random.Next(3));
            }

            await Task.Delay(delay);
            JobReply reply = fate == 0 ? throw new IOException("The request was lost.") : await deliver(request);
            if (fate == 1)
            {
                hosts[delay].Forget(TimeSpan.Zero);
            }

            return fate == 2 ? throw new IOException("The reply was lost.")
                : fate == 3 ? await deliver(request)
                : reply;
        };
        Results.AssertAsLocal(
            new Everything(), estimator, _network.Options with { Samples = 2_000_000, AbsoluteError = 1e-9 });
    }

    [Fact]
    public void WithNoSiloLeftTheRunFailsAndKeepsItsCheckpoint()
    {
        using var folder = new Folder();
        Add("a", 2, null);
        var options = new RunOptions { Samples = 1_000_000, Checkpoint = folder["run.json"] };
        using var tally = new Tally();

        // The cable lasts until the client has every answer up to a block, and no later item gets through. So the
        // answers leave no gap, in whatever order they come. Only then does time pass.
        var clock = new StoppedClock();
        _network.Carry = (_, request, deliver) =>
        {
            WorkItem[] early = Array.FindAll(request.Items, item => item.Block <= 100);
            if (early is [] && request.Items is not [])
            {
                clock.Watch.Start();
                throw new IOException("The cable is cut.");
            }

            return deliver(request with { Items = early });
        };
        Cluster cluster = new ClientCluster(_network, patience: TimeSpan.FromSeconds(1)) { Clock = clock };
        Results.AssertRefused(
            () => new Hooked().MeanOfSquare(options with { Cluster = cluster }),
            "No silo is left",
            "The cable is cut.",
            options.Checkpoint);

        long calls = 0;
        Assert.Equal(
            new Hooked().MeanOfSquare(options with { Checkpoint = null }),
            new Hooked(() => Interlocked.Increment(ref calls)).MeanOfSquare(options));
        Assert.InRange(tally.Total, 100 * Limits.MostBlockSamples, options.Samples.Value - 1);
        Assert.Equal(options.Samples - tally.Total, calls);
    }

    [Fact]
    public void AnOrderThatNeverArrivesIsAnError()
    {
        Add("a", 1, null);
        _network.Carry = (_, request, deliver) =>
            request.Order is null ? deliver(request) : throw new IOException("The message is too large.");
        var options = new RunOptions { Cluster = _network.WithPatience(TimeSpan.FromSeconds(1)) };
        Results.AssertRefused(() => new Hooked().MeanOfSquare(options), "No silo is left");
    }

    [Fact]
    public void AClusterWithNoSiloIsAnError()
    {
        var options = new RunOptions { Cluster = _network.WithPatience(TimeSpan.FromMilliseconds(100)) };
        Results.AssertRefused(() => new Hooked().MeanOfSquare(options), "No silo is left");
    }

    [Fact]
    public async Task CancellingStopsTheClientInMidCallAndThenTheSilo()
    {
        using var cancellation = new CancellationTokenSource();
        int calls = 0;
        JobHost host = Add("a", 1, () =>
        {
            calls++;
            cancellation.Cancel();
            _over.Wait();
        });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => new Hooked().MeanOfSquareAsync(_network.Options, cancellation.Token));
        Wait.Until(() => host.Jobs == 0);
        _over.Set();
        Wait.Until(() => host.Turns.CurrentCount == 1);
        Assert.Equal(1, calls);
    }

    private JobHost Add(string name, int threads, Action hook) =>
        _network.Add(name, threads, models => models.Serve(_ => new Hooked(hook)));
}

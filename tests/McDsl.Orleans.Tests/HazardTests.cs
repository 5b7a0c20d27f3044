using McDsl.Clustering;

namespace McDsl.Tests;

/// <summary>What the vector code meets on a silo: doubtful arithmetic, and loops that never end.</summary>
public sealed class HazardTests : IDisposable
{
    // Each begins with an item of one sample, and a time limit of zero ends the run after the first of those.
    private const int Threads = 3;

    private readonly Network _network = new();
    private readonly JobHost _host;

    public HazardTests() => _host = _network.Add("a", Threads, models => models.Serve<Hazardous>());

    public void Dispose() => _network.Dispose();

    [Fact]
    public void TheWarningsOfSilosReachTheResult()
    {
        var model = new Hazardous { Share = 1e-4 };
        Assert.True(model.ProbabilityOfLow(_network.Options).Warnings.HasFlag(EstimateWarnings.ComparedNaN));
        Assert.True(model.MeanOfClaims(_network.Options).Warnings.HasFlag(EstimateWarnings.IntegerOverflow));
        Results.AssertAsLocal(model, "QuantilesOfClaims", _network.Options);
        Results.AssertAsLocal(new Hazardous(), "ProbabilityOfLow", _network.Options);
    }

    [Fact]
    public void WorkThatTheResultDoesNotCountRaisesNoWarning()
    {
        // The third item, with a warning, is answered before the first. The second never is.
        _network.Carry = async (_, request, deliver) =>
        {
            WorkItem[] third = Array.FindAll(request.Items, item => item.Id == 2);
            JobReply reply = await deliver(request with { Items = third is [] ? [.. request.Items.Take(1)] : third });
            int Notices(Answer answer) => answer.Id > 1 ? (int)EstimateWarnings.ComparedNaN : 0;
            return reply with { Answers = [.. reply.Answers.Select(one => one with { Notices = Notices(one) })] };
        };
        Estimate cut = new Hazardous().ProbabilityOfLow(_network.Options with { TimeLimit = TimeSpan.Zero });
        Assert.Equal((1, false), (cut.Samples, cut.Warnings.HasFlag(EstimateWarnings.ComparedNaN)));
    }

    [Fact]
    public async Task CancellingEndsALoopOnASilo()
    {
        using var cancellation = new CancellationTokenSource();
        Task run = new Hazardous { Share = 1 }.MeanOfYearsAsync(_network.Options, cancellation.Token);
        Wait.Until(() => _host.Turns.CurrentCount < Threads);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
        Wait.Until(() => _host.Turns.CurrentCount == Threads);
    }

    [Fact]
    public void AtTheTimeLimitTheStuckSampleIsNamedAndTheSiloIsFreed()
    {
        // Of the first three samples, only the second is stuck.
        static double[] Draw(int seed) =>
            new Hazardous().DrawSamples(new() { Samples = 3, Seed = seed })["U"].ToArray();
        int seed = Enumerable.Range(0, 1000).First(seed => Draw(seed) is [> 0.1, < 0.1, > 0.1]);

        // The client's time stands still, so it waits for the silo's word however long that takes.
        Cluster cluster = new ClientCluster(_network, Wait.Longest) { Clock = new StoppedClock() };
        var options = new RunOptions { Cluster = cluster, Seed = seed, TimeLimit = TimeSpan.Zero };
        var failure = Assert.Throws<SampleException>(() => new Hazardous { Share = 0.1 }.MeanOfYears(options));
        Assert.Contains("stuck in a loop", failure.Message, StringComparison.Ordinal);
        Assert.Equal(1, failure.SampleIndex);
        Wait.Until(() => _host.Turns.CurrentCount == Threads);
    }
}

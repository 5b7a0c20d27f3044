using System.Diagnostics;
using McDsl.Samples;

namespace McDsl.Tests;

/// <summary>
/// Silos in processes of their own, on loopback. One test tells the whole story, since they are slow to start.
/// </summary>
public sealed class ProcessTests
{
    private static readonly Steady Model = new() { Milliseconds = 10, Share = 0.002 };

    [Fact]
    public async Task ARunOutlivesASiloUsesOneThatJoinsAndKeepsItsCheckpointWhenNoneIsLeft()
    {
        using var loopback = new LoopbackCluster();
        Process first = await loopback.StartSilo(), second = await loopback.StartSilo();
        IClusterClient client = await loopback.Connect();
        Cluster cluster = client.AsCluster(Wait.Longest);

        // Hash codes, static objects and types are really another process's here.
        Results.AssertAsLocal(Laden.Full(), "MeanOfTotal", new() { Samples = 2000, Cluster = cluster });
        Process late = JoinAndKill(loopback, cluster, second);
        KillAll(client, first, late);
    }

    /// <summary>The run has no end until the story has, and is then compared with as much of a local one.</summary>
    private static Process JoinAndKill(LoopbackCluster loopback, Cluster cluster, Process victim)
    {
        using var folder = new Folder();
        using var tally = new Tally();
        using var cancellation = new CancellationTokenSource(Wait.Longest);
        Task<Process> joining = null;
        long answeredAtKill = long.MaxValue;
        var story = new ProgressLog(report =>
        {
            joining ??= tally.Count == 2 ? Task.Run(() => loopback.StartSilo()) : null;
            if (tally.Count == 3 && answeredAtKill == long.MaxValue)
            {
                victim.Kill();
                answeredAtKill = tally.Total;
            }

            // What the victim held was cut before this, so the run has got past it.
            if (report.Estimate.Samples - 300_000 > answeredAtKill)
            {
                cancellation.Cancel();
            }
        });
        var options = new RunOptions { Samples = 1L << 40, Cluster = cluster, Checkpoint = folder["run.json"] };
        Assert.Throws<OperationCanceledException>(
            () => Model.MeanOfValue(options with { Progress = story }, cancellation.Token));
        Assert.InRange(story[^1].Estimate.Samples - 300_000, answeredAtKill, long.MaxValue);

        options = options with { Samples = story[^1].Estimate.Samples + 20_000 };
        Assert.Equal(Steady.Locally("MeanOfValue", options), Results.Of(Model, "MeanOfValue", options));
        return joining.GetAwaiter().GetResult();
    }

    private static void KillAll(IClusterClient client, params Process[] silos)
    {
        using var folder = new Folder();
        var log = new ProgressLog(_ => Array.ForEach(silos, silo => silo.Kill()));
        var options = new RunOptions { Samples = 1L << 40, Checkpoint = folder["run.json"] };

        // A gateway that has just died may delay the start, and a run that was impatient then would prove nothing.
        for (var patience = TimeSpan.FromSeconds(2); log.Count == 0; patience *= 2)
        {
            Assert.InRange(patience, TimeSpan.Zero, Wait.Longest);
            RunOptions doomed = options with { Cluster = client.AsCluster(patience), Progress = log };
            Results.AssertRefused(() => Model.MeanOfValue(doomed), "No silo is left", options.Checkpoint);
        }

        Estimate kept = Model.MeanOfValue(options with { TimeLimit = TimeSpan.Zero });
        Assert.InRange(kept.Samples, log[^1].Estimate.Samples, long.MaxValue);
        Assert.Equal(new Steady().MeanOfValue(new() { Samples = kept.Samples }).Value, kept.Value);
    }
}

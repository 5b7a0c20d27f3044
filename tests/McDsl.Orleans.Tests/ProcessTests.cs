using System.Diagnostics;
using McDsl.Clustering;
using McDsl.Samples;

namespace McDsl.Tests;

/// <summary>
/// Silos in processes of their own, on loopback, beside one that lacks the package. One test tells the whole story,
/// since they are slow to start.
/// </summary>
public sealed class ProcessTests
{
    private static readonly Steady Model = new() { Milliseconds = 10, Share = 0.002 };

    [Fact]
    public async Task ARunOutlivesASiloUsesOneThatJoinsAndKeepsItsCheckpointWhenNoneIsLeft()
    {
        using var loopback = new LoopbackCluster();
        Process first = await loopback.StartSilo(), second = await loopback.StartSilo();
        await loopback.StartSilo(Path.Combine(AppContext.BaseDirectory, "McDsl.BareSilo.dll"));
        IClusterClient client = await loopback.Connect();
        Cluster cluster = client.AsCluster(Wait.Longest);

        // Hash codes, static objects and types are really another process's here.
        var options = new RunOptions { Samples = 2000, Cluster = cluster };
        Results.AssertAsLocal(Laden.Full(), "MeanOfTotal", options);
        HashOrderTests.AssertOnOtherProcesses(options);
        PassOverTheSiloWithoutThePackage(client, options);
        Process late = JoinAndKill(loopback, cluster, second);
        KillAll(client, first, late);
    }

    private static void PassOverTheSiloWithoutThePackage(IClusterClient client, RunOptions options)
    {
        var transport = OrleansTransport.Of(client);
        Results.AssertRefused(() => new Hooked().MeanOfSquare(options), "does not have the package McDsl.Orleans");

        // Each of the three gateways is the first that some run tries.
        for (int seed = 0; seed < 6; seed++)
        {
            transport.ProvenRoute = Guid.NewGuid();
            Results.AssertAsLocal(new Steady(), "MeanOfValue", options with { Seed = seed });
        }

        // A gateway of another version might drop a part of a message.
        IGatewayGrain gateway = client.GetGrain<IGatewayGrain>(transport.ProvenRoute);
        Assert.Throws<NotSupportedException>(() => gateway.Exchange("0.3.0", "", null).GetAwaiter().GetResult());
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

using System.Diagnostics;
using System.Text.Json;

namespace McDsl.Tests;

public partial class KillTests
{
    /// <summary>
    /// The result as JSON. A run that has a checkpoint is slowed, so that it lasts until it is killed.
    /// </summary>
    public static string Run(string model, string checkpoint, bool isSlowed = true)
    {
        var options = new RunOptions { Checkpoint = checkpoint, Threads = 2 };
        RunOptions cheap = options with
        {
            Samples = 100_000_000,
            Progress = isSlowed ? new ProgressLog(_ => Thread.Sleep(4000)) : null,
        };
        Victim.Delay = isSlowed ? 100 : 0;
        return model switch
        {
            "states" => ComparedStateTests.RunAll(checkpoint),
            "cheap" => JsonSerializer.Serialize(new Victim().MeanOfCheap(cheap)),
            "quantiles" => JsonSerializer.Serialize(new Victim().QuantilesOfCheap(cheap)),
            _ => JsonSerializer.Serialize(new Victim().MeanOfExpensive(options with { Samples = 300 })),
        };
    }

    [Fact]
    public async Task AKilledRunResumesWithTheSameBits()
    {
        string[] models = ["cheap", "quantiles", "expensive"];
        using var folder = new Folder();
        await Task.WhenAll(models.Select((model, seed) => KillTwice(model, folder[model], new Random(seed))));
        Assert.All(models, model =>
            Assert.Equal(Run(model, null, isSlowed: false), Run(model, folder[model], isSlowed: false)));
    }

    private static async Task KillTwice(string model, string file, Random random)
    {
        for (long kills = 0, saved = 0; kills < 2; kills++)
        {
            using Process victim = Command.Start(AppContext.BaseDirectory, ["McDsl.Tests.dll", model, file]);
            while (Progress(file) == saved)
            {
                Assert.False(victim.HasExited, "The run ended before it could be killed.");
                await Task.Delay(20);
            }

            await Task.Delay(random.Next(300));
            victim.Kill();
            await victim.WaitForExitAsync();
            saved = Progress(file);
        }
    }

    /// <summary>Also shows that the file is whole whenever it is read.</summary>
    private static long Progress(string file)
    {
        using JsonDocument document = File.Exists(file) ? JsonDocument.Parse(File.ReadAllBytes(file)) : null;
        return document?.RootElement.GetProperty("run")
            .GetProperty("current") is { ValueKind: JsonValueKind.Object } pass
            ? (1024 * pass.GetProperty("blocks").GetInt64()) + pass.GetProperty("leftover").GetInt64()
            : 0;
    }

    [MonteCarlo]
    private sealed partial class Victim
    {
        public static int Delay { get; set; }

        [Normal(0, 1)] public double X { get; set; }

        [Mean, Quantiles(0.9)] public double Cheap() => X * X;

        [Mean]
        public double Expensive()
        {
            Thread.Sleep(Delay);
            return X;
        }
    }
}

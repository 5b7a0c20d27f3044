namespace McDsl.Tests;

/// <summary>
/// Files that version 1 of the format wrote, in mid-run. Users keep such files, so these must open in every later
/// release: never write them again, and never change the model below.
/// </summary>
public partial class StoredFileTests
{
    private static readonly RunOptions Options = new() { Samples = 30_000, Seed = 5, Threads = 1 };

    [Theory]
    [InlineData("version1-mean.json")]
    [InlineData("version1-quantiles.json")]
    public void AVersion1FileResumesWhereItStopped(string name)
    {
        using var folder = new Folder();
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Checkpoints", name), folder[name]);
        string Run(string checkpoint) => System.Text.Json.JsonSerializer.Serialize<object>(
            name.Contains("mean", StringComparison.Ordinal)
                ? new Stored().MeanOfArea(Options with { Checkpoint = checkpoint })
                : new Stored().QuantilesOfArea(Options with { Checkpoint = checkpoint }));

        // Each was cancelled at its 20,000th evaluation.
        Stored.Calls = 0;
        string resumed = Run(folder[name]);
        Assert.InRange(Stored.Calls, 10_000, 11_024);
        Assert.Equal(Run(null), resumed);
    }

    [MonteCarlo]
    internal sealed partial class Stored
    {
        private const double Half = 0.5;

        internal static long Calls;

        public static Action<long> OnCall { get; set; }

        public double Width { get; init; } = 3;

        [Normal(nameof(Width), 0.1)] public double Side { get; set; }
        [Uniform(1, 2)] public double Height { get; set; }

        [Mean, Quantiles(0.9), Antithetic]
        public double Area()
        {
            long calls = Interlocked.Increment(ref Calls);
            OnCall?.Invoke(calls);
            return Half * Side * Height;
        }
    }
}

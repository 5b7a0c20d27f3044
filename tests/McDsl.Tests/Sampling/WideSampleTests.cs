using McDsl.Numerics;

namespace McDsl.Tests;

public partial class WideSampleTests
{
    /// <summary>From here on, a batch finds its streams again instead of keeping them.</summary>
    private const int VeryMany = (1 << 18) + 1;

    /// <summary>Run in a process that may have 200 MB.</summary>
    internal static void PrintOutcomes()
    {
        var options = new RunOptions { Samples = 256, Threads = 8 };
        var wide = new Wide { Length = 4_000_000 };
        Func<object>[] runs =
        [
            // There is room for one thread of the eight.
            () => new Wide { Length = 400_000 }.MeanOfPlain(options).Samples,
            () => new Joint(3000).MeanOfFirst(options),
            () => wide.MeanOfPlain(options),
            () => wide.MeanOfLatin(options),
            () => wide.MeanOfMatched(options),
            () => wide.MeanOfBiased(options),
            () => wide.SensitivityOfPlain(options),
            () => new Wide { Length = 500_000, Others = 500_000 }.MeanOfBoth(options),
            () => new Wide { Length = 300_000 }.ProbabilityOfRare(options with { Samples = 100_000 }),
            () => new Wide { Length = 300_000 }.MeanOfChained(options with { Samples = 100_000 }),
        ];
        foreach (Func<object> run in runs)
        {
            Exception error = Record.Exception(() => Console.WriteLine(run()));
            Console.Write(error is null ? "" : $"{error.GetType().Name}: {error.Message}\n");
        }
    }

    [Fact]
    public void ARunThatCannotFitIsRefusedAndOneThatCanTakesFewerThreads()
    {
        string[] lines = Command.Dotnet(
            AppContext.BaseDirectory,
            ["McDsl.Tests.dll", "short-of-memory"],
            ("DOTNET_GCHeapHardLimit", 200_000_000.ToString("x", null))).TrimEnd().Split('\n');
        Assert.Equal(10, lines.Length);
        Assert.All(lines[1..], line => Assert.Matches("^ArgumentException: .* limit of this process is 20. MB", line));
        Assert.All(lines[2..7], line => Assert.Matches("X has Count = 4000000.* at least 1,088 MB", line));
        Assert.Contains("1000000 random values", lines[7], StringComparison.Ordinal);
        Assert.Contains("Covariances is 3000 by 3000", lines[1], StringComparison.Ordinal);
        Assert.Equal("256", lines[0]);
    }

    [Fact]
    public void TheNumberOfElementsChangesNoDraw()
    {
        // The polar method takes a varying number of steps of the stream.
        (Wide few, Wide many) = (new() { Length = 8, Others = 3 }, new() { Length = VeryMany, Others = 3 });
        var options = new RunOptions { Samples = 100, Threads = 1 };
        Assert.Equal(few.MeanOfBoth(options), many.MeanOfBoth(options));
    }

    [Fact]
    public void AStreamIsFoundAgainFromItsFirstWord()
    {
        RandomStream stream = default, again = default;
        stream.Seed(StreamKey.Of(1, "X"), 2);
        again.Seed(StreamKey.Of(1, "X"), 2);
        stream.NextNormal(new double[992]);
        again.AdvanceTo(stream[0]);
        Assert.Equal<ulong>(stream[..], again[..]);
    }

    [MonteCarlo]
    private sealed partial class Wide
    {
        public int Length { get; init; }
        public int Others { get; init; }

        [Uniform(0, 1, Count = nameof(Length))] public double[] X { get; set; }
        [Normal(0, 1, Method = NormalMethod.Polar, Count = nameof(Others))] public double[] Y { get; set; }

        [Mean, Sensitivity] public double Plain() => X[0] + X[7];

        [Mean] public double Both() => Plain() + Y[0] + Y[2];

        [Mean, LatinHypercube] public double Latin() => Plain();

        [Mean, MomentMatching] public double Matched() => Plain();

        [Mean, Scale(nameof(X), 1.000001)] public double Biased() => Plain();

        [Probability, AutoBias] public bool Rare() => Plain() > 1.9999;

        [Mean, Posterior(nameof(Plain)), Metropolis] public double Chained() => X[0];
    }

    [MonteCarlo]
    private sealed partial class Joint(int width)
    {
        public double[] Means { get; } = new double[width];
        public double[,] Covariances { get; } = new double[width, width];

        [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] X { get; set; }

        [Mean] public double First() => X[0];
    }
}

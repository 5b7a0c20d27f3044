namespace McDsl.Tests;

public partial class ReproducibilityTests
{
    private static readonly Lazy<string[]> OnOneThread = new(() => Fingerprints.All(threads: 1));

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void ThreadsChangeNoBit(int threads) => Assert.Equal(OnOneThread.Value, Fingerprints.All(threads));

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public void TheProcessorChangesNoBit(string feature)
    {
        string printed = Command.Dotnet(AppContext.BaseDirectory, ["McDsl.Tests.dll"], (feature, "0"));
        Assert.Equal(OnOneThread.Value, printed.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void TheScalarPathSeesTheSameDraws() =>
        Assert.Equal(
            new Mixed().MeanOfRatio(new() { Samples = 5001 }), new Scalar().MeanOfRatio(new() { Samples = 5001 }));

    [Fact]
    public void OtherInputsLeaveAnInputsDrawsAlone() =>
        Assert.Equal(new Mixed().MeanOfRatio(), new Reordered().MeanOfRatio());

    [Fact]
    public void SeedsGiveDifferentDraws() =>
        Assert.NotEqual(new Mixed().MeanOfRatio().Value, new Mixed().MeanOfRatio(new() { Seed = 1 }).Value);

    [Fact]
    public void OneInstanceServesConcurrentRunsAndIsNotChanged()
    {
        var model = new Scalar { A = 7 };
        Estimate[] alone = [.. Enumerable.Range(0, 8).Select(seed => model.MeanOfRatio(new() { Seed = seed }))];
        Assert.Equal(alone,
            Enumerable.Range(0, 8).AsParallel().AsOrdered().Select(seed => model.MeanOfRatio(new() { Seed = seed })));
        Assert.Equal((7, 0), (model.A, model.B));
    }

    [Fingerprint]
    internal static IEnumerable<double> Means(RunOptions options) => Fingerprints.Of(
        new Mixed().MeanOfWavy(options with { Samples = 300_007 }),
        new Mixed().MeanOfWavy(options with { RelativeError = 0.004 }),
        new Mixed().ProbabilityOfRare(options),
        new Mixed().IntegralOfBump(options),
        new Scalar().MeanOfRatio(options with { Samples = 200_001 }));

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private partial class Mixed
    {
        [Normal(1, 2)] public double A { get; set; }
        [Uniform(1, 2)] public double B { get; set; }
        [LogNormal(0, 0.5)] public double C { get; set; }
        [Exponential(2, Count = 3)] public double[] D { get; set; }

        [Mean] public double Ratio() => (A / B) + Math.Sqrt(C);

        [Mean]
        public double Wavy()
        {
            double sum = Math.Sin(A) + Math.Pow(B, C) + Math.Tanh(A) + Math.Atan(C);
            foreach (double d in D)
            {
                sum += d > 0.5 ? Math.Log(d) : Math.Exp(-d);
            }

            return sum;
        }

        [Probability, Shift(nameof(A), 9), Scale(nameof(C), 1.2)] public bool Rare() => A + C > 11;

        [Integral(nameof(A))] public double Bump() => Math.Exp(-A * A) * B;
    }

    [MonteCarlo(Vectorize = Vectorize.Never)]
    private sealed partial class Scalar : Mixed;

    [MonteCarlo]
    private sealed partial class Reordered
    {
        [LogNormal(0, 0.5)] public double C { get; set; }
        [Normal(0, 1)] public double Extra { get; set; }
        [Uniform(1, 2)] public double B { get; set; }
        [Normal(1, 2)] public double A { get; set; }

        [Mean] public double Ratio() => (A / B) + Math.Sqrt(C) + (0 * Extra);
    }
}

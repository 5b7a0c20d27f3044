namespace McDsl.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly Folder _folder = new();

    public static TheoryData<string> Estimators =>
    [
        .. typeof(Interruptible).GetMethods().Select(method => method.Name)
            .Where(name =>
                name.Contains("Of", StringComparison.Ordinal) && !name.EndsWith("Async", StringComparison.Ordinal)),
    ];

    private string File => _folder["run.json"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Estimators))]
    public void ARunThatIsCancelledAgainAndAgainEndsWithTheSameBits(string estimator)
    {
        foreach (RunOptions options in (RunOptions[])[new() { Samples = 150_001 },
            new() { Samples = 300_000, AbsoluteError = 0.007 }])
        {
            var unbroken = new Interruptible();
            string expected = unbroken.Run(estimator, options), resumed = null;
            var random = new Random(1);
            int cancellations = 0;
            for (long evaluations = 0; resumed is null;)
            {
                var model = new Interruptible();
                try
                {
                    long cancelAt = cancellations < 4 ? random.NextInt64(1, unbroken.Evaluations / 5) : -1;
                    resumed = model.Run(
                        estimator, options with { Checkpoint = File, Threads = 1 + (cancellations / 4) }, cancelAt);
                }
                catch (OperationCanceledException)
                {
                    cancellations++;
                }

                // Each cancellation may lose the block that it fell in.
                Assert.InRange(evaluations += model.Evaluations, 0, unbroken.Evaluations + (1024 * cancellations));
            }

            Assert.Equal((expected, true), (resumed, cancellations > 0));
            var again = new Interruptible();
            Assert.Equal((expected, 0), (again.Run(estimator, options with { Checkpoint = File }), again.Evaluations));
            Assert.Equal(["run.json"], _folder.Files);
            System.IO.File.Delete(File);
        }
    }

    [Fact]
    public void AnExpensiveModelKeepsThePartOfABlockThatIsDone()
    {
        var options = new RunOptions { Samples = 50, Threads = 1, Checkpoint = File };
        Assert.Throws<OperationCanceledException>(
            () => new Interruptible().Run("ProbabilityOfShifted", options, cancelAt: 30, delay: 2));
        var rest = new Interruptible();
        Assert.Equal(new Interruptible().Run("ProbabilityOfShifted", new() { Samples = 50 }),
            rest.Run("ProbabilityOfShifted", options));
        Assert.InRange(rest.Evaluations, 20, 21);
    }

    [Theory]
    [InlineData("MeanOfPlain", 200, 1000)]
    [InlineData("MeanOfPlain", 100_003, 250_007)]
    [InlineData("ProbabilityOfShifted", 4096, 50_000)]
    [InlineData("MeanOfSobol", 16_384, 131_072)]
    [InlineData("MomentsOfPlain", 100_000, 200_000)]
    [InlineData("QuantilesOfPlain", 100_000, 120_000)]
    public void MoreSamplesGoOnFromAFinishedRun(string estimator, int first, int then)
    {
        new Interruptible().Run(estimator, new() { Samples = first, Checkpoint = File });
        var rest = new Interruptible();
        Assert.Equal(new Interruptible().Run(estimator, new() { Samples = then }),
            rest.Run(estimator, new() { Samples = then, Checkpoint = File }));
        Assert.Equal(then - first, rest.Evaluations);
    }

    [Fact]
    public void ATighterTargetGoesOnFromAFinishedRun()
    {
        var (first, second, third) = (new Interruptible(), new Interruptible(), new Interruptible());
        first.Run("MeanOfPlain", new() { Samples = 1000, Checkpoint = File });
        second.Run("MeanOfPlain", new() { AbsoluteError = 0.02, Checkpoint = File });
        third.Run("MeanOfPlain", new() { AbsoluteError = 0.01, Checkpoint = File });
        Estimate estimate = new Interruptible().MeanOfPlain(new() { AbsoluteError = 0.01, Checkpoint = File });
        Check.Near(1.0 / 3, estimate, 0.01 / 1.959);
        Assert.Equal(estimate.Samples, first.Evaluations + second.Evaluations + third.Evaluations);
        Assert.Equal(estimate, new Interruptible().MeanOfPlain(new() { Samples = estimate.Samples }));
    }

    [Theory]
    [InlineData("MeanOfPlain")]
    [InlineData("MeanOfLatin")]
    [InlineData("QuantilesOfPlain")]
    public void TimeLimitsCutARunIntoShifts(string estimator)
    {
        var options = new RunOptions { Samples = 40_000, TimeLimit = TimeSpan.FromHours(1) };
        for (int shift = 0; shift < 3; shift++)
        {
            new Interruptible()
                .Run(estimator, options with { Checkpoint = File, TimeLimit = TimeSpan.FromMilliseconds(shift) });
        }

        Assert.Equal(new Interruptible().Run(estimator, options),
            new Interruptible().Run(estimator, options with { Checkpoint = File, TimeLimit = null }));
    }

    [Theory]
    [InlineData("MeanOfLatin", 20_000)]
    [InlineData("MeanOfMatched", 20_000)]
    [InlineData("MeanOfPlain", 9_999)]
    [InlineData("MeanOfPlain", 5_000)]
    public void AMethodThatCannotGoOnSaysSo(string estimator, int then)
    {
        new Interruptible().Run(estimator, new() { Samples = 10_000, Checkpoint = File });
        byte[] before = System.IO.File.ReadAllBytes(File);
        var refusal = Assert.Throws<CheckpointException>(
            () => new Interruptible().Run(estimator, new() { Samples = then, Checkpoint = File }));
        Assert.Contains(
            "is for Samples = 10000, and this method cannot go on", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(before, System.IO.File.ReadAllBytes(File));
    }
}

namespace McDsl.Tests;

/// <summary>Runs through Orleans's test cluster, and compares with local runs.</summary>
public sealed class TestClusterTests(Silos silos) : IClassFixture<Silos>
{
    public static TheoryData<string> Estimators => Results.EstimatorsOf<Everything>();

    [Theory]
    [MemberData(nameof(Estimators))]
    public void EachEstimatorGivesTheBitsOfALocalRun(string estimator)
    {
        var model = new Everything { Spread = 1.5 };
        Results.AssertAsLocal(model, estimator, silos.Options with { Samples = 300_001, Seed = -5, Confidence = 0.9 });
        Results.AssertAsLocal(model, estimator, silos.Options with { Samples = 300_000, RelativeError = 0.02 });
        Results.AssertAsLocal(
            model, estimator, silos.Options with { Samples = 40_000, TimeLimit = TimeSpan.FromHours(1) });
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void ACheckpointGoesBackAndForthBetweenALocalRunAndACluster(string estimator)
    {
        using var folder = new Folder();
        var local = new RunOptions { Samples = 200_000, Checkpoint = folder["run.json"] };
        RunOptions remote = local with { Cluster = silos.Options.Cluster };
        foreach (RunOptions options in (RunOptions[])[remote, local, remote])
        {
            using var cancellation = new CancellationTokenSource();
            var log = new ProgressLog(_ => cancellation.Cancel());
            Exception end = Record.Exception(
                () => Results.Of(new Everything(), estimator, options with { Progress = log }, cancellation.Token));
            Assert.True(end is null or OperationCanceledException, $"{end}");
        }

        Results.AssertAsLocal(new Everything(), estimator, remote);

        // A finished run needs no silo.
        using var empty = new Network();
        Results.AssertAsLocal(new Everything(), estimator, local with { Cluster = empty.WithPatience(new(1)) });
    }

    [Fact]
    public void SilosLayOutTheDesignAsTheCheckpointDid()
    {
        using var folder = new Folder();
        var timed = new RunOptions { Samples = 200_000, TimeLimit = TimeSpan.FromHours(1) };
        RunOptions saved = timed with { Checkpoint = folder["run.json"], TimeLimit = null };
        new Everything().MeanOfLatin(saved with { TimeLimit = TimeSpan.Zero });
        Assert.Equal(
            new Everything().MeanOfLatin(timed),
            new Everything().MeanOfLatin(saved with { Cluster = silos.Options.Cluster }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(65)]
    [InlineData(40_000_000)]
    public void AnyNumberOfSamplesWillDo(long samples) =>
        Results.AssertAsLocal(new Everything(), "MeanOfPlain", silos.Options with { Samples = samples });

    [Fact]
    public void MoreSamplesGoOnFromAFinishedRun()
    {
        using var folder = new Folder();
        using var tally = new Tally();
        foreach (long samples in (long[])[200, 1000, 100_003, 250_007])
        {
            Results.AssertAsLocal(
                new Everything(),
                "MeanOfPlain",
                silos.Options with { Samples = samples, Checkpoint = folder["run.json"] });
            Assert.Equal(samples, tally.Total);
        }
    }

    [Fact]
    public void EveryKindOfParameterTravels() =>
        Results.AssertAsLocal(Laden.Full(), "MeanOfTotal", silos.Options with { Samples = 2000 });

    [Fact]
    public async Task RunsAtOnceKeepTheirOwnParameters()
    {
        Everything[] models = [.. Enumerable.Range(1, 6).Select(spread => new Everything { Spread = spread })];
        RunOptions options = silos.Options with { Samples = 2_000_000 };
        Estimate[] estimates = await Task.WhenAll(models.Select(model => model.MeanOfPlainAsync(options)));
        Assert.Equal(models.Select(model => model.MeanOfPlain(options with { Cluster = null })), estimates);
    }

    [Fact]
    public void ASiloMayBeTheClient() =>
        Results.AssertAsLocal(
            new Everything(), "QuantilesOfPlain", new() { Cluster = silos.InsideSilo.AsCluster(Wait.Longest) });

    [Fact]
    public async Task ACallThatBlocksItsOwnSchedulerDoesNotDeadlock()
    {
        TaskScheduler oneAtATime = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;
        await Task.Factory.StartNew(
            () => Results.AssertAsLocal(new Everything(), "MeanOfPlain", silos.Options), default, default, oneAtATime);
    }

    [Fact]
    public void AModelCallMayOutlastTheResponseTimeout()
    {
        var model = new Steady { Milliseconds = (int)(1.6 * Silos.ResponseTimeout.TotalMilliseconds) };
        RunOptions options = silos.Options with { Samples = 1 };
        Assert.Equal(Steady.Locally("MeanOfValue", options), Results.Of(model, "MeanOfValue", options));
    }

    [Fact]
    public void ProgressRisesToTheResultOnTheCallingThread()
    {
        int thread = Environment.CurrentManagedThreadId;
        var log = new ProgressLog(_ => Assert.Equal(thread, Environment.CurrentManagedThreadId));
        Estimate estimate =
            new Steady { Milliseconds = 20 }.MeanOfValue(silos.Options with { Samples = 100, Progress = log });
        Assert.Equal((estimate, 1), (log[^1].Estimate, log[^1].Fraction));
        Assert.Contains(log, report => report.Fraction is > 0 and < 0.99);
        Assert.Equal(log.Select(report => report.Fraction).Order(), log.Select(report => report.Fraction));
    }

    [Fact]
    public void ATimeLimitGivesTheFirstSamplesOfTheRun()
    {
        Estimate cut = new Everything().MeanOfPlain(
            silos.Options with { Samples = long.MaxValue, TimeLimit = TimeSpan.FromMilliseconds(100) });
        Estimate whole = new Everything().MeanOfPlain(new() { Samples = cut.Samples });
        Assert.True(cut.Warnings.HasFlag(EstimateWarnings.TimeLimitReached));
        Assert.Equal((whole.Value, whole.StandardError), (cut.Value, cut.StandardError));
    }

    [Theory]
    [InlineData("MeanOfNotFinite", 1e-5)]
    [InlineData("MeanOfNotFinite", 0.3)]
    [InlineData("MeanOfOutOfRange", 1e-5)]
    [InlineData("MeanOfDiverges", 0.01)]
    [InlineData("HistogramOfDiverges", 1e-5)]
    [InlineData("MeanOfSeveral", 0.01)]
    public void AFailureIsTheSameAsInALocalRun(string estimator, double share)
    {
        static IEnumerable<(Type, string, int)> Chain(Exception fault) =>
            fault is null ? [] : [(fault.GetType(), fault.Message, fault.HResult), .. Chain(fault.InnerException)];

        var model = new Faulty { Share = share };
        var local = Assert.Throws<SampleException>(() => Results.Of(model, estimator, new() { Samples = 5_000_000 }));
        var remote = Assert.Throws<SampleException>(
            () => Results.Of(model, estimator, silos.Options with { Samples = 5_000_000 }));
        Assert.Equal((local.Output, local.SampleIndex), (remote.Output, remote.SampleIndex));
        Assert.Equal(local.Inputs.ToList(), remote.Inputs.ToList());
        Assert.Equal(Chain(local), Chain(remote));
    }

    [Fact]
    public void TheModelsOwnExceptionKeepsItsFieldsAndItsStackTrace()
    {
        var failure = Assert.Throws<SampleException>(() => new Faulty { Share = 0.01 }.MeanOfDiverges(silos.Options));
        var cause = Assert.IsType<Faulty.SolverException>(failure.InnerException);
        Assert.Equal([7, failure.Inputs["U"], 2], [cause.Iteration, .. cause.Residuals]);
        Assert.Contains("Faulty.Diverges", cause.StackTrace, StringComparison.Ordinal);
    }

    [Fact]
    public void AnExceptionWhoseClassTheClientWillNotMakeHasAStandIn()
    {
        var failure = Assert.Throws<SampleException>(() => new Faulty { Share = 0.01 }.MeanOfGeneric(silos.Options));
        var cause = Assert.IsType<ClusterException>(failure.InnerException);
        Assert.EndsWith("TaggedException`1[System.Int32]: Tagged Int32.", cause.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void SamplesThatAreNotFiniteMayBeSkipped() =>
        Results.AssertAsLocal(
            new Faulty { Share = 0.1 }, "MeanOfNotFinite", silos.Options with { OnNonFinite = NonFinite.Skip });

    [Fact]
    public void ABadParameterIsFoundOnTheClient() => Assert.Contains(
        "Spread",
        Assert.ThrowsAny<ArgumentException>(() => new Everything { Spread = -1 }.MeanOfPlain(silos.Options)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void AModelThatNoSiloListsIsRefused() => Results.AssertRefused(
        () => new Hooked().MeanOfSquare(silos.Options),
        "like 1 more, does not serve McDsl.Tests.Hooked",
        "has not called AddMcDsl");

    [Fact]
    public void DrawSamplesRefusesACluster() => Assert.Contains(
        "RunOptions.Cluster",
        Assert.Throws<ArgumentException>(() => new Steady().DrawSamples(silos.Options)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void TheManualsSolverComesFromTheSilo() => Assert.Equal(
        new ClusterExamples.Plate { Thickness = 0.5, Solver = new() }.MeanOfStress(),
        new ClusterExamples.Plate { Thickness = 0.5 }.MeanOfStress(silos.Options));

    [Fact]
    public void BadSettingsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("patience", () => silos.Client.AsCluster(TimeSpan.Zero));
        Assert.Throws<ArgumentOutOfRangeException>("Threads", () => new SiloModels().Threads = 0);
        Assert.Contains(
            "[MonteCarlo]",
            Assert.Throws<ArgumentException>(new SiloModels().Serve<Circle>).Message,
            StringComparison.Ordinal);
    }
}

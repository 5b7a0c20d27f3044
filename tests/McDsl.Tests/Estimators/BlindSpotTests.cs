namespace McDsl.Tests;

public partial class BlindSpotTests
{
    private const double Loss = 2000;

    public static TheoryData<string> Outputs =>
        ["Outage", "Count", "Category", "Mixture", "Array", "Threshold", "Both", "Looped", "Delegated"];

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AnErrorTargetWaitsForARareLoss(string output)
    {
        // 128 samples meet no loss in 88 % of seeds, and would meet this target with 100.1 ± 0.9.
        var model = new Plant { P = 0.001 };
        for (int seed = 0; seed < 4; seed++)
        {
            Check.Near(102, MeanOf(model, output, new() { RelativeError = 0.02, Seed = seed }), mostError: 1.1);
        }
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void ARareLossThatNoSampleMetIsWarnedOf(string output)
    {
        Estimate mean = MeanOf(new Plant { P = 1e-6, Cost = 1e7 }, output, new() { Samples = 2000 });
        Assert.InRange(mean.Value, 99, 101);
        Assert.True(mean.Warnings.HasFlag(EstimateWarnings.RareInputs));

        // Code that cannot be probed gives no clue to the size of the loss.
        Assert.True(output == "Delegated" || mean.Upper > 110);
    }

    [Fact]
    public void ASmallShortfallLengthensTheIntervalOnItsOwnSide()
    {
        Estimate mean = new Plant { P = 1e-6, Cost = -2e5 }.MeanOfOutage(new() { Samples = 2000 });
        Assert.Equal(EstimateWarnings.None, mean.Warnings);

        // The loss adds −0.2, and the samples' own half-width is 1.96 × 5 / √2000.
        Assert.InRange(mean.Upper - mean.Value, 0.20, 0.24);
        Check.Relative(double.Hypot(mean.Upper - mean.Value, 2 * 0.2), mean.Value - mean.Lower, 0.05);
    }

    [Fact]
    public void ARareValueOfNoConsequenceChangesNothing()
    {
        var options = new RunOptions { RelativeError = 0.01 };
        Estimate trifle = new Plant { P = 1e-5, Cost = 1 }.MeanOfOutage(options);
        Assert.Equal((128, EstimateWarnings.None), (trifle.Samples, trifle.Warnings));
        Assert.Equal(new Plant { P = 0 }.MeanOfOutage(options), trifle);
    }

    [Fact]
    public void AnErrorTargetDoesNotWaitForWhatItCouldNeverMeet()
    {
        Estimate mean = new Plant { P = 1e-9 }.MeanOfDelegated(new() { RelativeError = 0.01 });
        Assert.Equal((128, EstimateWarnings.RareInputs), (mean.Samples, mean.Warnings));
    }

    [Fact]
    public void EveryEstimatorThatARareLossWouldChangeSaysSo()
    {
        (var model, var options) = (new Plant { P = 1e-7, Cost = 1e8 }, new RunOptions { Samples = 8192 });
        SensitivityEstimate indices = model.SensitivityOfOutage(options);
        QuantilesEstimate quantiles = model.QuantilesOfOutage(options);
        EstimateWarnings[] warnings =
        [
            model.MomentsOfOutage(options).Variance.Warnings, quantiles.TailMean(0.9).Warnings,
            model.CovarianceOfOutage(options).Correlation("Outage", "Running").Warnings, indices.Total("Down").Warnings,
            model.VaryAllButOneOfOutage(options).Reduction("Running").Warnings, model.DrawSamples(options).Warnings,
        ];
        Assert.All(warnings, warning => Assert.True(warning.HasFlag(EstimateWarnings.RareInputs)));
        Assert.DoesNotContain("can be fixed", indices.ToString(), StringComparison.Ordinal);
        Check.Near(100 + (5 * 1.2815515655446004), quantiles[0.9], mostError: 0.11);
    }

    [Theory]
    [InlineData("Sobol")]
    [InlineData("Latin")]
    [InlineData("SobolThreshold")]
    [InlineData("SobolDelegated")]
    public void AStepThatEveryReplicateMissedIsAllowedFor(string output)
    {
        // Each replicate of 512 points expects 5.04 losses, so all 16 have just 5 in half of the seeds.
        var model = new Plant { P = 5.04 / 512 };
        Estimate[] runs = [.. Enumerable.Range(0, 30).Select(seed => MeanOf(model, output, Sized(8192, seed)))];
        Assert.InRange(runs.Count(run => run.StandardError < 0.01), 8, 24);
        Assert.InRange(Misses(runs, 100 + (Loss * model.P)), 0, 2);
        Assert.All(runs, run => Assert.InRange(run.Upper - run.Lower, 0, 4));
    }

    [Fact]
    public void ACountThatEveryReplicateSharesIsAllowedFor()
    {
        // Each of 16 replicates expects 5.15 losses, so 2.4 in all lie beyond the 80 that every seed has.
        var model = new Plant { P = 5.15 / 512 };
        Estimate[] runs = [.. Enumerable.Range(0, 40).Select(seed => model.HistogramOfSobol(Sized(8192, seed)).Above)];
        Estimate[] alike = Array.FindAll(runs, run => run.Value == 80.0 / 8192);
        Assert.NotEmpty(alike);
        Assert.Equal(0, Misses(alike, model.P));
    }

    [Fact]
    public void ACaseThatOnlyTheLikelihoodFavoursIsRightOrWarned()
    {
        // The likelihood makes up for the prior's odds, so the outage has a posterior probability of one half.
        var model = new Plant { P = 1e-7 };
        Assert.True(model.MeanOfWeighted(Sized(10_000, 0)).Warnings.HasFlag(EstimateWarnings.RareInputs));
        Assert.Equal(0, Misses([model.MeanOfChained(Sized(20_000, 0))], 100 + (Loss / 2)));
    }

    [Fact]
    public void AStepOnTheEdgeOfAStratumNeedsNoAllowance()
    {
        Estimate mean = new Plant { P = 0.25 }.MeanOfSobol(Sized(8192, 0));
        Check.Near(600, mean, mostError: 0.002);
        Assert.InRange(mean.Upper - mean.Lower, 0, 0.01);
    }

    [Theory]
    [InlineData("Arc")]
    [InlineData("ArcDelegated")]
    public void ASingularityUnderSobolPointsIsRightOrWarned(string output)
    {
        // Without an allowance a fifth of these miss unwarned. At a rate of 5 %, over 10 do once in 90 times.
        Estimate[] runs = [.. Enumerable.Range(0, 100).Select(seed => MeanOf(new(), output, Sized(100_000, seed)))];
        Assert.InRange(Misses(runs, Math.PI / 2), 0, 10);
    }

    [Fact]
    public void IndicesOfAVarianceThatLiesBeyondTheSamplesAreWarnedOf()
    {
        for (int seed = 0; seed < 5; seed++)
        {
            (var model, RunOptions options) = (new Plant(), Sized(5000, seed));
            Assert.All(
                [model.SensitivityOfWild(options), model.SensitivityOfWildDelegated(options)],
                indices => Assert.True(indices.Main("Running").Warnings.HasFlag(EstimateWarnings.RareInputs)));
        }
    }

    [Fact]
    public void AProbeThatNeverEndsOrFailsDoesNotHarmTheRun()
    {
        // The rate is negative only beyond five standard deviations, where probes go and samples do not.
        Check.Near(Math.Exp(0.5 * 0.01), new Plant().MeanOfDoubling(Sized(4000, 0)), mostError: 0.002);
    }

    [Fact]
    public void ProbesCallNoCodeOfTheUsers()
    {
        int calls = 0;
        var model = new Plant { Price = (running, _) => running + (0 * Interlocked.Increment(ref calls)) };
        Assert.Equal(1000, model.MeanOfDelegated(Sized(1000, 0)).Samples);
        Assert.Equal(1000, calls);
    }

    [Theory]
    [InlineData(1e170)]
    [InlineData(1e-170)]
    public void AVarianceBeyondTheRangeOfADoubleIsWarnedOf(double scale)
    {
        var model = new Plant { Cost = scale };
        MomentsEstimate moments = model.MomentsOfScaled(new() { RelativeError = 0.05 });
        Assert.Equal(EstimateWarnings.OutOfRange, moments.Variance.Warnings);
        Check.Near(5 * scale, moments.StandardDeviation, mostError: 0.15 * scale);
        Assert.Equal(EstimateWarnings.OutOfRange, model.CovarianceOfScaled().Covariance("Scaled", "Scaled").Warnings);
        Assert.Equal(EstimateWarnings.OutOfRange, model.SensitivityOfScaled().Variance.Warnings);
    }

    [Fact]
    public void ARelativeErrorThatReadsAsAPercentageIsWarnedOf()
    {
        double percent = 5;
        Estimate mean = new Plant().MeanOfScaled(new() { RelativeError = percent });
        Assert.Equal((128, EstimateWarnings.LooseTarget), (mean.Samples, mean.Warnings));
        Assert.Contains("for 5 % write 0.05", mean.ToString(), StringComparison.Ordinal);
    }

    private static RunOptions Sized(int samples, int seed) => new() { Samples = samples, Seed = seed, Threads = 1 };

    private static int Misses(Estimate[] runs, double exact) =>
        runs.Count(run => run.Warnings == EstimateWarnings.None && !(run.Lower <= exact && exact <= run.Upper));

    private static Estimate MeanOf(Plant model, string output, RunOptions options) =>
        (Estimate)typeof(Plant).GetMethod("MeanOf" + output).Invoke(model, [options, CancellationToken.None]);

    [MonteCarlo]
    private sealed partial class Plant
    {
        public double P { get; init; } = 0.01;

        public double Cost { get; init; } = Loss;

        public Func<double, double, double> Price { get; init; } = (running, loss) => running + loss;

        public double EachOfTwo => Math.Sqrt(P);

        public double EachOfTen => P / 10;

        public Distribution Causes => Distribution.Categorical(0.6, P, 0.4 - P);

        public Distribution Shocks =>
            Distribution.Mixture((1 - P, Distribution.Normal(0, 1)), (P, Distribution.Normal(Math.Abs(Cost), 1)));

        [Normal(100, 5)] public double Running { get; set; }
        [Bernoulli(nameof(P))] public bool Down { get; set; }
        [Poisson(nameof(P))] public int Claims { get; set; }
        [Distribution(nameof(Causes))] public int Cause { get; set; }
        [Distribution(nameof(Shocks))] public double Shock { get; set; }
        [Bernoulli(nameof(EachOfTwo))] public bool Pump { get; set; }
        [Bernoulli(nameof(EachOfTwo))] public bool Spare { get; set; }
        [Uniform(0, 1)] public double U { get; set; }
        [LogNormal(0, 3)] public double Claim { get; set; }
        [Normal(0, 0.1)] public double Drift { get; set; }
        [Bernoulli(nameof(EachOfTen), Count = 10)] public bool[] Parts { get; set; }

        [Mean, Moments, Quantiles(0.9), Covariance(nameof(Running)), Sensitivity, VaryAllButOne]
        public double Outage() => Running + (Down ? Cost : 0);

        [Mean] public double Count() => Running + (Cost * Claims);

        [Mean] public double Category() => Running + (Cause == 1 ? Cost : 0);

        [Mean] public double Mixture() => Running + Shock;

        [Mean] public double Threshold() => Running + (U < P ? Cost : 0);

        [Mean] public double Both() => Running + (Pump && Spare ? Cost : 0);

        [Mean] public double Delegated() => Price(Running, Down ? Cost : 0);

        [Mean]
        public double Array()
        {
            double total = Running;
            foreach (bool failed in Parts)
            {
                total += failed ? Cost : 0;
            }

            return total;
        }

        [Mean]
        public double Looped()
        {
            double total = Running;
            for (int left = Claims; left > 0; left--)
            {
                total += Cost;
            }

            return total;
        }

        [Mean]
        public double Doubling()
        {
            double value = 1;
            while (value < 2)
            {
                value *= 1.55 + Drift;
            }

            return value > 0 ? Math.Exp(Drift) : 0;
        }

        [Mean, Histogram(Min = 0, Max = 1000), QuasiRandom] public double Sobol() => Outage();

        [Mean, Posterior(nameof(Evidence))] public double Weighted() => Outage();

        [Mean, Posterior(nameof(Evidence)), Metropolis] public double Chained() => Outage();

        public double Evidence() => Down ? Math.Log((1 - P) / P) : 0;

        [Mean, LatinHypercube(Replicates = 16)] public double Latin() => Outage();

        [Mean, QuasiRandom] public double SobolThreshold() => Threshold();

        [Mean, QuasiRandom] public double SobolDelegated() => Delegated();

        [Mean, QuasiRandom] public double Arc() => 1 / Math.Sqrt(1 - (U * U));

        [Mean, QuasiRandom] public double ArcDelegated() => Price(Arc(), 0);

        // Both terms have a variance of e¹⁸, to four digits.
        [Sensitivity] public double Wild() => Claim + (Running * 1620.5);

        [Sensitivity] public double WildDelegated() => Price(Claim, Running * 1620.5);

        [Mean, Moments, Covariance(nameof(Running)), Sensitivity]
        public double Scaled() => Cost * Running;
    }
}

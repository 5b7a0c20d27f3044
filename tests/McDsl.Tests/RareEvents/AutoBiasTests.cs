using System.Text.Json;
using McDsl.Validation;

namespace McDsl.Tests;

public partial class AutoBiasTests
{
    private static readonly Lazy<Problem[]> Problems =
        new(() => [.. PublicProblems.All(), .. ShapeProblems.All(), .. LargeProblems.All(), .. TreeProblems.All()]);

    public static TheoryData<string> Names =>
    [
        .. PublicProblems.All().Select(problem => problem.Name),
        .. ShapeProblems.All().Select(problem => problem.Name),
        .. TreeProblems.All().Select(problem => problem.Name),
        "TwoSided50", "Sphere30", "Claims10", "Series20", "FiveOf50", "Defaults100", "Decoy30", "Walk100",
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void AKnownValueIsFoundWithNoSettings(string name)
    {
        Problem problem = Problems.Value.Single(problem => problem.Name == name);
        Estimate estimate = problem.Estimator(new() { Samples = 50_000 }, default);

        // This one compares the root of a negative input in half of all samples.
        EstimateWarnings due = name == "NaNRegion" ? EstimateWarnings.ComparedNaN : 0;
        Assert.Equal(due, estimate.Warnings);
        Check.Near(problem.Exact, estimate with { Warnings = 0 }, problem.Exact * (problem.Inputs <= 2 ? 0.01 : 0.03));
        Assert.InRange(estimate.Samples, 47_000, 50_000);
        Assert.Equal(1, estimate.Modes.Sum(mode => mode.Share), 1e-12);
    }

    [Fact]
    public void IntervalsHoldAsOftenAsTheyClaim()
    {
        int held = Enumerable.Range(0, 200).Count(seed =>
            new Events().ProbabilityOfEither(new() { Samples = 5000, Seed = seed }) is var p && p.Lower < Events.Exact
                && Events.Exact < p.Upper);
        Assert.InRange(held, 180, 199);
    }

    [Fact]
    public void CutsThatABudgetLeavesUnfoundAreWarnedOf()
    {
        // There are 405, and this finds fewer than a quarter.
        const EstimateWarnings Either = EstimateWarnings.SearchStalled | EstimateWarnings.DegenerateWeights;
        EstimateWarnings[] warnings = [.. Enumerable.Range(0, 8)
            .Select(seed => new TreeProblems().ProbabilityOfTrains(new() { Samples = 5000, Seed = seed }).Warnings)];
        Assert.All(warnings, found => Assert.NotEqual(EstimateWarnings.None, found & Either));
        Assert.Contains(warnings, found => found.HasFlag(EstimateWarnings.SearchStalled));
    }

    [Fact]
    public void TheLastFewOfManyCutsAreFound()
    {
        // Each of the 81 is 1.2 % of the event. One that is not listed is either missed, or met with a huge weight.
        Problem problem = Problems.Value.Single(problem => problem.Name == "LifeTrains");
        for (int seed = 0; seed < 4; seed++)
        {
            Estimate estimate = problem.Estimator(new() { Samples = 50_000, Seed = seed }, default);
            Check.Near(problem.Exact, estimate, mostError: 0.007 * problem.Exact);
        }
    }

    [Fact]
    public void ALossMayBeAWholeNumber()
    {
        // Σ k P(k), and Σ (k − 11) P(k), for k from 12 with a Poisson mean of 1.
        double Sum(int deductible) => Enumerable.Range(12, 20)
            .Sum(k => (k - deductible) * MathNet.Numerics.Distributions.Poisson.PMF(1, k));
        Check.Near(Sum(0), new Claims().MeanOfFranchise(), 0.01 * Sum(0));
        Check.Near(Sum(11), new Claims().MeanOfExcess(), 0.01 * Sum(11));
    }

    [Fact]
    public void AnEventFarBeyondTheUsualRangeIsReached() =>
        Check.Near(Exact.Tail(15), new Events { Limit = 40 }.ProbabilityOfOverload(), 0.01 * Exact.Tail(15));

    [Fact]
    public void EachModeHasItsNameShareAndLikeliestInputs()
    {
        IReadOnlyList<FailureMode> modes = new Events().ProbabilityOfEither().Modes;
        Assert.Equal(["Load > Limit", "Gap < 0.48"], modes.Select(mode => mode.Name));
        Assert.Equal(Exact.Tail(5) / Events.Exact, modes[0].Share, 0.02);
        Assert.Equal([20, 1, 10, 0.48], modes.SelectMany(mode => (double[])[mode.Inputs["Load"], mode.Inputs["Gap"]]),
            (a, b) => Math.Abs(a - b) < 1e-3);
        string[] lines = modes.ToString().Split(Environment.NewLine);
        Assert.Matches("^Mode +Share +Most likely inputs$", lines[0]);
        Assert.Matches(@"^Gap < 0.48 +2\d(\.\d)? % +(Load = 10, Gap = 0.48|Gap = 0.48, Load = 10)$", lines[2]);
    }

    [Fact]
    public void AResultWithModesKeepsValueEqualityThroughJson()
    {
        Estimate first = new Events().ProbabilityOfEither(), second = new Events().ProbabilityOfEither();
        Assert.Equal((first, first.GetHashCode()), (second, second.GetHashCode()));
        Assert.Equal(first, JsonSerializer.Deserialize<Estimate>(JsonSerializer.Serialize(first)));
        Assert.NotEqual(first, first with { Modes = [first.Modes[0]] });
        Assert.Equal(default, JsonSerializer.Deserialize<Estimate>(JsonSerializer.Serialize(default(Estimate))));
        Assert.Empty(default(Estimate).Modes);
    }

    [Fact]
    public void ACertainEventGivesOne()
    {
        Estimate estimate = new Events().ProbabilityOfCertain();
        Assert.Equal((1, 1), (estimate.Value, estimate.Upper));
        Assert.InRange(estimate.Lower, 0.9999, 1);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1e-3)]
    public void AnImpossibleEventGivesAWarningAndTheBoundOfPlainSampling(double? target)
    {
        Estimate estimate = new Events().ProbabilityOfImpossible(new() { AbsoluteError = target });
        Assert.Equal(EstimateWarnings.SearchStalled | EstimateWarnings.FewHits, estimate.Warnings);
        Assert.Equal((0, 0), (estimate.Value, estimate.Lower));
        Assert.InRange(estimate.Samples, 1, 100_000);
        Assert.InRange(estimate.Upper, 3.68 / estimate.Samples, 2e-4);
        Assert.Empty(estimate.Modes);
    }

    [Fact]
    public void APayoffThatNeverComesIsWarnedOf() =>
        Assert.True(new Events().MeanOfNothing().Warnings.HasFlag(EstimateWarnings.SearchStalled));

    [Fact]
    public void AGivenMarginOnlySteers() =>
        Check.Near(Exact.Tail(5), new Events().ProbabilityOfOpaque(), 0.01 * Exact.Tail(5));

    [Fact]
    public void ALawWithNoQuantileIsDrawnAsItIs() =>
        Check.Near(Exact.Tail(5) / 2, new Events().ProbabilityOfStable(), 0.02 * Exact.Tail(5));

    [Theory]
    [InlineData(nameof(Events.ProbabilityOfGuarded))]
    [InlineData(nameof(Events.MeanOfRooted))]
    public void AModelMayBeUndefinedWhereThatDoesNotMatter(string estimator)
    {
        double exact = estimator[0] == 'P' ? Exact.Tail(5) : Exact.Over(z => Math.Sqrt(7 - z) * 2 * (z - 5), 5, 7);
        Estimate Run(double most) => typeof(Events).GetMethod(estimator)
            .CreateDelegate<Func<RunOptions, CancellationToken,
            Estimate>>(new Events { Most = most })(default, default);
        Check.Near(exact, Run(24), 0.01 * exact);
        Assert.InRange(Assert.Throws<SampleException>(() => Run(20.6)).Inputs["Load"], 20.6, 22);
    }

    [Fact]
    public void SkippingLeavesOutWhatIsUndefined()
    {
        Estimate estimate = new Events { Most = 20.6 }.MeanOfRooted(new() { OnNonFinite = NonFinite.Skip });
        Assert.Equal(EstimateWarnings.SkippedSamples, estimate.Warnings);
        Check.Relative(Exact.Over(z => Math.Sqrt(5.3 - z) * 2 * (z - 5), 5, 5.3), estimate.Value, 0.01);
    }

    [Fingerprint]
    private static IEnumerable<double> Runs(RunOptions options)
    {
        options = options with { Samples = 6000 };
        Estimate[] estimates =
        [
            new Events().ProbabilityOfEither(options),
            new Events().MeanOfRooted(options with { Samples = null, RelativeError = 0.05 }),
            new LargeProblems(40).ProbabilityOfWalk(options),
            new LargeProblems(12).ProbabilityOfFiveFail(options),
            new TreeProblems().ProbabilityOfHybrid(options),
        ];
        return Fingerprints.Of(estimates)
            .Concat(estimates.SelectMany(estimate => estimate.Modes).Select(mode => mode.Share));
    }

    [MonteCarlo, AutoBias]
    private sealed partial class Claims
    {
        [Poisson(1)] public int Count { get; set; }

        [Mean] public double Franchise() => Count > 11 ? Count : 0;

        [Mean] public int Excess() => Math.Max(Count - 11, 0);
    }

    [MonteCarlo, AutoBias]
    private sealed partial class Events
    {
        public static readonly double Exact =
            Validation.Exact.Any(Validation.Exact.Tail(5), Validation.Exact.Tail(5.2));

        public double Limit { get; init; } = 20;

        public double Most { get; init; } = 24;

        [Normal(10, 2)] public double Load { get; set; }
        [Normal(1, 0.1)] public double Gap { get; set; }
        [Uniform(0, 1)] public double U { get; set; }
        [Distribution(nameof(Levy))] public double Jump { get; set; }

        private MathNet.Numerics.Distributions.Stable Levy { get; } = new(1.5, 0, 1, 0);

        private Func<double, bool> Breaks { get; } = load => load > 20;

        [Probability] public bool Overload() => Load > Limit;

        [Probability] public bool Either() => Load > Limit || Gap < 0.48;

        [Probability] public bool Certain() => U < 2;

        [Probability] public bool Impossible() => U + Math.Sin(Load) > 2.5;

        [Mean] public double Nothing() => Math.Max(U - 2, 0);

        [Probability, AutoBias(Margin = nameof(Roughly))] public bool Opaque() => Breaks(Load);

        [Probability] public bool Stable() => Load > Limit && Jump > 0;

        [Probability]
        public bool Guarded() => (Load > Most ? throw new InvalidOperationException("Out of range.") : Load) > Limit;

        [Mean] public double Rooted() => Math.Max(Load - Limit, 0) * Math.Sqrt((Most - Load) / 2);

        private double Roughly() => 19 - Load;
    }
}

using McDsl.RareEvents;
using McDsl.Validation;

namespace McDsl.Tests;

/// <summary>Many failure regions behind the one margin of an opaque call.</summary>
public partial class RegionTests
{
    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    public void TheLargestOfTenBlockSumsIsRightWithNoWarning(int inputs)
    {
        Problem problem = RegionProblems.Blocks(10, inputs);
        Estimate[] runs = Runs(problem, 5000, seeds: 8);
        Assert.All(runs, run => Check.Near(2.8665e-6, run, 0.05 * 2.8665e-6));

        // One region missed in half of the runs would be five of these errors.
        double error = Math.Sqrt(runs.Sum(run => run.StandardError * run.StandardError)) / runs.Length;
        Assert.Equal(2.8665e-6, runs.Average(run => run.Value), 3 * error);
    }

    [Theory]
    [InlineData("TwoSided", 0.02)]
    [InlineData("Graded", 0.02)]
    [InlineData("Slopes", 0.02)]
    [InlineData("Cosines10", 0.02)]
    [InlineData("Factor", 0.02)]
    [InlineData("Counts", 0.05)]
    [InlineData("Payoff", 0.01)]
    [InlineData("Layers", 0.01)]
    [InlineData("Verdict", 0.03)]
    public void EveryRegionIsFound(string name, double mostError)
    {
        Problem problem = RegionProblems.All().Single(problem => problem.Name == name);
        Check.Near(problem.Exact, Runs(problem, 20_000, seeds: 1)[0], mostError * problem.Exact);
    }

    [Theory]
    [InlineData("Waits5x20", 0.03)]
    [InlineData("Amplitudes", 0.015)]
    [InlineData("Saddles", 0.015)]
    [InlineData("Pairs", 0.02)]
    public void CurvedRegionsAreFound(string name, double mostError)
    {
        Problem problem = RegionProblems.All().Single(problem => problem.Name == name);
        Check.Near(problem.Exact, Runs(problem, 50_000, seeds: 1)[0], mostError * problem.Exact);
    }

    [Fact]
    public void RegionsThatARareSwitchBringsNearerAreFound()
    {
        double exact = (0.999 * Exact.AnyOf(10, Exact.Tail(5))) + (0.001 * Exact.AnyOf(10, Exact.Tail(3.5)));
        double[] values = [.. Enumerable.Range(0, 10)
            .Select(seed => new Weakened().ProbabilityOfFailure(new() { Samples = 5000, Seed = seed }).Value)];

        // They are 45 % of the event, and a run's error is some 14 %.
        Assert.Equal(exact, values.Average(), 3 * 0.14 * exact / Math.Sqrt(values.Length));
    }

    [Fact]
    public void RegionsThatABudgetLeavesUnfoundAreWarnedOfAndAllowedFor()
    {
        Problem problem = RegionProblems.Blocks(50, 100);
        Assert.All(Runs(problem, 2000, seeds: 6), run =>
        {
            Assert.True(run.Warnings.HasFlag(EstimateWarnings.SearchStalled));
            Assert.InRange(problem.Exact, run.Lower, run.Upper);
        });
    }

    [Fact]
    public void AnErrorTargetWaitsForEveryRegion()
    {
        Problem problem = RegionProblems.Blocks(20, 60);
        Estimate estimate = problem.Estimator(new() { RelativeError = 0.05 }, default);
        Check.Near(problem.Exact, estimate, 0.05 * problem.Exact / 1.9);

        // The search takes some 30,000, and the first test of the error comes at up to twice that.
        Assert.InRange(estimate.Samples, 1, 65_000);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(170)]
    [InlineData(400)]
    [InlineData(1100)]
    public void TracingStaysWithinTheBudgetAndIsRightOrWarned(int budget)
    {
        int calls = 0;
        double Solver(double[] x)
        {
            calls++;
            return OpaqueModel.Largest(6, k => OpaqueModel.BlockScore(x, k, 6));
        }

        var model = new OpaqueModel(12, Distribution.Normal(0, 1), Solver, 4);
        for (int seed = 0; seed < 8; seed++, calls = 0)
        {
            Estimate run = model.ProbabilityOfFailure(new() { Samples = budget, Seed = seed, Threads = 1 });
            Assert.Equal(calls, run.Samples);
            Assert.InRange(run.Samples, 0.9 * budget, budget);
            double error = Math.Abs(run.Value - Exact.AnyOf(6, Exact.Tail(4)));
            Assert.True(run.Warnings != 0 || error < 4 * run.StandardError, $"{run}");
        }
    }

    [Theory]
    [InlineData(0.3, 0.4)]
    [InlineData(0.3, 1)]
    [InlineData(2, 1.8)]
    public void ARegionsDrawsAreWeightedBackToTheStandardNormal(double axial, double lateral)
    {
        // The event is 0.6 z₀ + 0.8 z₂ > 3 within |0.8 z₀ − 0.6 z₂| < 1, whatever the other coordinates are.
        var component = new RegionComponent([new(0, 0.6), new(2, 0.8), new(3, 0)], 3.2, axial, lateral);
        List<Point> points = new Mixture([component], [1], 0).Draw(1 << 14, 5, default);
        double[] terms = [.. points.Select(point => (0.6 * point.Z[0]) + (0.8 * point.Z[2]) > 3
            && Math.Abs((0.8 * point.Z[0]) - (0.6 * point.Z[2])) < 1 ? point.Weight : 0)];
        double mean = terms.Average(), error = Math.Sqrt(terms.Sum(term => Math.Pow(term - mean, 2))) / terms.Length;
        Assert.Equal(Exact.Tail(3) * (1 - (2 * Exact.Tail(1))), mean, 3 * error);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ARingsDrawsAreWeightedBackToTheStandardNormal(int rank)
    {
        // An ellipse that is off centre and askew, for the event z₀² + z₂² > 9 with z₃ > 1.
        RingComponent.Axis[] axes =
        [
            new([new(0, 0.6), new(2, 0.8)], 0.2, 3.2), new([new(0, -0.8), new(2, 0.6)], -0.1, 3.5),
            new([new(3, 1)], 0.3, 1.6),
        ];
        var ring = new RingComponent(axes, rank, [0.1, 0.2, 0.4]);
        List<Point> points = new Mixture([ring], [1], 0).Draw(1 << 14, 5, default);
        double[] terms =
            [.. points.Select(point => double.Hypot(point.Z[0], point.Z[2]) > 3 && point.Z[3] > 1 ? point.Weight : 0)];
        double mean = terms.Average(), error = Math.Sqrt(terms.Sum(term => Math.Pow(term - mean, 2))) / terms.Length;
        Assert.InRange(error, 0, 0.05 * mean);
        Assert.Equal(Math.Exp(-4.5) * Exact.Tail(1), mean, 3 * error);
    }

    [Fingerprint]
    internal static IEnumerable<double> Traced(RunOptions options) => Fingerprints.Of(
    [
        .. RegionProblems.All().Where(problem => problem.Name is "Blocks10x3" or "Squares" or "Counts")
            .Select(problem => problem.Estimator(options with { Samples = 4000 }, default)),
    ]);

    private static Estimate[] Runs(Problem problem, int samples, int seeds) =>
    [
        .. Enumerable.Range(0, seeds)
            .Select(seed => problem.Estimator(new() { Samples = samples, Seed = seed }, default)),
    ];

    [MonteCarlo]
    private sealed partial class Weakened
    {
        [Normal(0, 1, Count = 40)] public double[] Z { get; set; }
        [Bernoulli(1e-3)] public bool IsCracked { get; set; }

        private Func<double[], double> Solver { get; } =
            z => OpaqueModel.Largest(10, k => OpaqueModel.BlockScore(z, k, 10));

        [Probability, AutoBias] public bool Failure() => Solver(Z) > (IsCracked ? 3.5 : 5);
    }
}

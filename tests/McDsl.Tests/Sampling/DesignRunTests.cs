namespace McDsl.Tests;

/// <summary>Every design with every kind of law, and with each way of ending a run.</summary>
public partial class DesignRunTests
{
    // The means of Gamma(2.5, 2), Beta(2, 3), Poisson(4), Bernoulli(0.3) and the mixture.
    private const double Exact = (1.25 * 0.4) + 4 + 0.3 + 0.61;

    public static TheoryData<string> Methods =>
        ["Paired", "Strata", "Latin", "Sobol", "Matched", "PairedStrata", "PairedMatched", "Everything"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheErrorBarMatchesTheScatterOverSeeds(string method)
    {
        const int Seeds = 300;
        Estimate[] runs =
            [.. Enumerable.Range(0, Seeds).Select(seed => Run(method, new() { Samples = 3000, Seed = seed }))];
        double claimed = runs.Average(run => run.StandardError * run.StandardError);
        Assert.Equal(Exact, runs.Average(run => run.Value), 4 * Math.Sqrt(claimed / Seeds));
        Check.Relative(claimed, runs.Average(run => Math.Pow(run.Value - Exact, 2)), 4 * Math.Sqrt(2.2 / Seeds));
        Assert.All(runs, run => Assert.InRange(run.Samples, 2500, 3000));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnErrorTargetEndsTheRun(string method)
    {
        Estimate estimate = Run(method, new() { AbsoluteError = 0.005 });
        Check.Near(Exact, estimate, 0.005 / 1.95);
        Assert.InRange(estimate.Samples, 128, 1_400_000);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ATimeLimitEndsTheRunWithAnEstimate(string method)
    {
        // Progress holds the run up until it has samples enough, so a slow machine changes nothing.
        var log = new ProgressLog();
        Estimate estimate = default;
        for (var limit = TimeSpan.FromMilliseconds(30); estimate.Samples < 100_000; limit *= 2)
        {
            estimate = Run(method, new() { Samples = long.MaxValue, TimeLimit = limit, Progress = log });
        }

        Assert.Equal(EstimateWarnings.TimeLimitReached, estimate.Warnings);
        Assert.Equal(Exact, estimate.Value, 7 * estimate.StandardError);
        Assert.Equal(estimate, log[^1].Estimate);
    }

    [Theory]
    [InlineData("Paired", 1, "at least 2")]
    [InlineData("Strata", 127, "at least 128")]
    [InlineData("Sobol", 1, "at least 2")]
    [InlineData("Matched", 7, "at least 8")]
    public void TooFewSamplesAreRefusedWithTheLeast(string method, int samples, string least) =>
        Check.Refused(() => Run(method, new() { Samples = samples }), "Samples", least);

    [Fact]
    public void ALawThatDoesNotSuitIsRefusedWithAnAlternative()
    {
        var stable =
            new Given { Law = Distribution.FromMathNet(new MathNet.Numerics.Distributions.Stable(1.5, 0, 1, 0)) };
        Check.Refused(() => stable.MeanOfLatin(), "quantile", "X", "plain sampling");
        Check.Refused(() => new Given { Law = Distribution.Cauchy(0, 1) }.MeanOfMatched(), "X", "[LatinHypercube]");
        Check.Refused(
            () => new Given { Law = Distribution.Poisson(3) }.MeanOfMatched(), "discrete", "[LatinHypercube]");
        Check.Refused(() => new Given { Replicates = 1 }.MeanOfLatin(), "Replicates", "is 1");
        Check.Refused(() => new Given { Length = 21202 }.MeanOfLong(), "21201", "[LatinHypercube]");
    }

    [Fact]
    public void AVarianceThatSamplesUnderstateIsNotMatched()
    {
        // Stretching each batch of a t(3) to its variance would put E|X| = 2√3 / π many standard errors too high.
        Check.Near(2 * Math.Sqrt(3) / Math.PI, new Given { Law = Distribution.StudentT(0, 1, 3) }.MeanOfMatched(
            new() { Samples = 2_000_000 }) with
        { Warnings = default }, 0.0015);
    }

    [Fact]
    public void SobolPointsReachTheirLastDimension() =>
        Check.Near(21201 / 2.0, new Given { Length = 21201 }.MeanOfLong(new() { Samples = 1024 }), 0.1);

    [Fingerprint]
    internal static IEnumerable<double> Designs(RunOptions options) => Fingerprints.Of(
        [.. Methods.Cast<string>().Select(method => Run(method, options with { Samples = 70_001 })),
            Run("Everything", options with { AbsoluteError = 0.001 })]);

    private static Estimate Run(string method, RunOptions options) => typeof(Laws).GetMethod("MeanOf" + method)
        .CreateDelegate<Func<RunOptions, CancellationToken, Estimate>>(new Laws())(options, default);

    [MonteCarlo(Vectorize = Vectorize.Required)]
    private sealed partial class Laws
    {
        private static readonly Distribution Blend = Distribution.Mixture(
            (0.3, Distribution.Uniform(0, 1)), (0.2, Distribution.Uniform(0.1, 0.5)),
                (0.5, Distribution.Uniform(0.7, 0.9)));

        [Gamma(2.5, 2)] public double G { get; set; }
        [Beta(2, 3)] public double B { get; set; }
        [Poisson(4)] public int N { get; set; }
        [Bernoulli(0.3)] public bool F { get; set; }
        [Distribution(nameof(Blend))] public double M { get; set; }

        private double Total => (G * B) + N + (F ? 1 : 0) + M;

        [Mean, Antithetic] public double Paired() => Total;

        [Mean, Stratified(nameof(N))] public double Strata() => Total;

        [Mean, LatinHypercube] public double Latin() => Total;

        [Mean, QuasiRandom] public double Sobol() => Total;

        [Mean, MomentMatching] public double Matched() => Total;

        [Mean, Antithetic, Stratified(nameof(N), Strata = 10), Stratified(nameof(G), Strata = 3)]
        public double PairedStrata() => Total;

        [Mean, Antithetic, MomentMatching] public double PairedMatched() => Total;

        [Mean, LatinHypercube, Stratified(nameof(B), Strata = 4), Antithetic, Scale(nameof(G), 1.1),
            ControlVariate(nameof(N), 4)]
        public double Everything() => Total;
    }

    [MonteCarlo]
    private sealed partial class Given
    {
        public Distribution Law { get; init; } = Distribution.Normal(0, 1);
        public int Replicates { get; init; } = 8;
        public int Length { get; init; } = 1;

        [Distribution(nameof(Law))] public double X { get; set; }
        [Uniform(0, 1, Count = nameof(Length))] public double[] Steps { get; set; }

        [Mean, LatinHypercube(Replicates = nameof(Replicates))] public double Latin() => X;

        [Mean, MomentMatching] public double Matched() => Math.Abs(X);

        [Mean, QuasiRandom]
        public double Long()
        {
            double sum = 0;
            foreach (double step in Steps)
            {
                sum += step;
            }

            return sum;
        }
    }
}

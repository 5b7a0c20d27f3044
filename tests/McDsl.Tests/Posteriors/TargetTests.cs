namespace McDsl.Tests.Posteriors;

/// <summary>Chains on hard targets, with the default budget and no settings.</summary>
public partial class TargetTests
{
    [Theory]
    [InlineData(0.3, 1e-4)]
    [InlineData(0.3, 1e-9)]
    [InlineData(50, 0.2)]
    [InlineData(-3000, 1)]
    public void APosteriorMayBeNarrowOrFarAway(double datum, double error)
    {
        var model = new ObservedChains { Datum = datum, Error = error };
        MomentsEstimate moments = model.MomentsOfY();
        Check.Near(model.ExactMean, moments.Mean, 0.01 * Math.Sqrt(model.ExactVariance));
        Check.Near(model.ExactVariance, moments.Variance, 0.015 * model.ExactVariance);
    }

    [Fact]
    public void BoundedInputsFollowTheirConjugateLaws()
    {
        // Twelve successes in twelve trials would give NaN if the probability were ever 1.
        var model = new Custom((p, rate) =>
            (12 * Math.Log(p)) + (0 * Math.Log(1 - p)) + (31 * Math.Log(rate)) - (8 * rate))
        {
            First = Distribution.Beta(0.5, 0.5),
            Second = Distribution.Gamma(0.001, 0.001),
        };
        Check.Near(12.5 / 13, model.MeanOfU(), 5e-4);
        Check.Near(31.001 / 8.001 / 8.001, model.MomentsOfV().Variance, 0.007);
    }

    // Each prior has less than 1e-400 of its mass as far out as its posterior.
    [Fact]
    public void APosteriorMayLieWhereThePriorUnderflows()
    {
        var above = new Custom((rate, count) => (22_000 * Math.Log(rate)) - (10 * rate) + (count * Math.Log(300)))
        {
            First = Distribution.Exponential(1),
            Second = Distribution.Poisson(2),
        };
        Check.Near(22_001 / 11.0, above.MeanOfU(), 0.15);
        Check.Near(600, above.MeanOfV(), 0.3);
        var below = new Custom((rate, _) => -99 * rate) { First = Distribution.Gamma(1000, 1) };
        Check.Near(10, below.MeanOfU(), 0.003);
    }

    [Fact]
    public void ALawThatCannotBeFollowedSoFarIsWarnedOf()
    {
        var model = new Custom((x, _) => -0.5 * (x - 2000) * (x - 2000))
        {
            First = Distribution.Mixture((0.5, Distribution.Exponential(1)), (0.5, Distribution.Bernoulli(0.5))),
        };
        Assert.True(model.MeanOfU().Warnings.HasFlag(EstimateWarnings.ChainsDisagree));
    }

    [Fact]
    public void TenCorrelatedInputsGiveTensOfThousandsOfEffectiveSamples()
    {
        CovarianceEstimate ends = new Ten().CovarianceOfFirst();
        Check.Near(Math.Pow(0.9, 9), ends.Correlation("First", "Last"), 0.008);
        Estimate mean = new Ten().MeanOfFirst();
        Check.Near(3, mean, 1e-3);
        Check.Relative(0.01 / mean.StandardError / mean.StandardError, mean.EffectiveSamples, 0.05);
    }

    [Fact]
    public void ABananaIsFollowedToItsTips()
    {
        MomentsEstimate bent = new Custom((a, b) => -0.5 * Math.Pow(b + (0.1 * a * a) - 10, 2))
        {
            Second = Distribution.Uniform(-500, 500),
        }.MomentsOfV();
        Check.Near(0, bent.Mean, 0.16);
        Check.Near(201, bent.Variance, 12);
    }

    [Fact]
    public void TheLikelihoodMayRuleOutNearlyAllOfThePrior()
    {
        // 3e-7 of it, in a tail: the mean is φ(5) / Q(5).
        Check.Near(51.86503967125842, new Custom((a, _) => a > 50 ? 0 : double.NegativeInfinity).MeanOfU(), 0.02);

        // 6e-4 of it, in a disc at the middle, where the prior is flat to 0.06 %.
        var disc = new Custom((a, b) => (a * a) + (b * b) < 0.125 ? 0 : double.NegativeInfinity);
        Check.Near(0.125 / 4, disc.MomentsOfU().Variance, 3e-4);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.02)]
    public void TwoModesGetTheirShares(double width)
    {
        static double LogMode(double a, double b, double share, double centre, double width) =>
            Math.Log(share / width / width) - ((Math.Pow(a - centre, 2) + Math.Pow(b - centre, 2)) / width / width / 2);
        var model = new Custom((a, b) => Math.Max(LogMode(a, b, 0.3, -5, 0.2), LogMode(a, b, 0.7, 5, width)))
        {
            First = Distribution.Uniform(-20, 20),
            Second = Distribution.Uniform(-20, 20),
        };
        Assert.All([1, 2, 3], seed => Check.Near(2, model.MeanOfU(new() { Seed = seed }), 0.045));
    }

    [Fact]
    public void ChainsThatCannotMixAreWarnedOf()
    {
        // A ring far too thin for a dozen clusters, or for a random walk to go round.
        Estimate mean = new Custom((a, b) => -1e8 * Math.Pow(Math.Sqrt((a * a) + (b * b)) - 10, 2)).MeanOfU();
        Assert.True(mean.Warnings.HasFlag(EstimateWarnings.ChainsDisagree));
        Assert.InRange(mean.EffectiveSamples, 10, 1500);
    }

    [Fact]
    public void DiscreteAndDependentInputsAreServed()
    {
        var model = new Tied();
        Check.Near(0.3 * 5 / ((0.3 * 5) + 0.7), model.ProbabilityOfIsOn(), 0.004);
        Check.Near(Math.Exp(0.8 + 0.5), model.MeanOfPartner(), 0.05);
        Check.Near(2 + 0.5, model.MeanOfElement(), 0.016);
    }

    [Fingerprint]
    internal static IEnumerable<double> Chains(RunOptions options) => Fingerprints.Of(
        new Tied().MeanOfPartner(options with { Samples = 6000 }),
        new Custom((a, b) => -Math.Abs((a * a) - 25 + b) * 30).MeanOfU(options with { Samples = 8000 }),
        new ObservedChains { Datum = 9 }.QuantilesOfY(options with { Samples = 6000 })[0.5]);

    /// <summary>Neighbours have the correlation 0.9, and each has mean 3 and deviation 0.1.</summary>
    [MonteCarlo(Vectorize = Vectorize.Required), Posterior(nameof(LogLikelihood)), Metropolis]
    internal sealed partial class Ten
    {
        [Uniform(-100, 100, Count = 10)] public double[] X { get; set; }

        public double LogLikelihood()
        {
            double sum = (X[0] - 3) * (X[0] - 3);
            for (int i = 1; i < X.Length; i++)
            {
                double surprise = X[i] - 3 - (0.9 * (X[i - 1] - 3));
                sum += surprise * surprise / 0.19;
            }

            return -50 * sum;
        }

        [Mean, Covariance(nameof(Last))] public double First() => X[0];

        public double Last() => X[9];
    }

    /// <summary>A factor e^z moves a normal z by its variance, and any other by their covariance.</summary>
    [MonteCarlo, Posterior(nameof(LogLikelihood)), Metropolis, Correlation(nameof(A), nameof(B), 0.8)]
    internal sealed partial class Tied
    {
        public double[] Means { get; } = [1, 2];
        public double[,] Covariances { get; } = { { 1, 0.5 }, { 0.5, 4 } };

        [Bernoulli(0.3)] public bool On { get; set; }
        [Normal(0, 1)] public double A { get; set; }
        [LogNormal(0, 1)] public double B { get; set; }
        [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] Z { get; set; }

        public double LogLikelihood() => (On ? 1.6094379124341003 : 0) + A + Z[0];

        [Probability] public bool IsOn() => On;

        [Mean] public double Partner() => B;

        [Mean] public double Element() => Z[1];
    }
}

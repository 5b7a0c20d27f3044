using static McDsl.Distribution;
using static McDsl.Tests.Distributions.Laws;

namespace McDsl.Tests.Distributions;

/// <summary>
/// Each law's tail by importance sampling. The exact tails are those that the reference table checks.
/// </summary>
public class BiasingTests
{
    private static readonly RunOptions Options = new() { Samples = 40_000, Threads = 1 };

    /// <summary>Laws that a moved or stretched copy can draw the upper tail of: all but the nearly constant.</summary>
    public static TheoryData<string> Names =>
    [
        .. Catalogue.Names.Where(name => Catalogue.Get(name) is { HasDensity: true } law
            && law.Survival(law.UpperQuantile(1e-3)) > 0 && name is not ("Beta 0.1 0.1" or "table")),
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void ShiftingAndScalingLeaveATailUnbiased(string name)
    {
        Distribution law = Catalogue.Get(name);
        double limit = law.UpperQuantile(1e-3), exact = law.Survival(limit), near = law.UpperQuantile(0.02);
        var model = new AnyLaw
        {
            Law = law,
            Limit = limit,
            Offset = Math.Ceiling((limit - near) / Unit(law)) * Unit(law),
            Pivot = law.Quantile(0.1),
            Factor = (limit - law.Quantile(0.1)) / (near - law.Quantile(0.1)),
        };
        AssertAgrees(exact, model.ProbabilityOfShifted(Options), 0.25);
        if (!law.IsDiscrete)
        {
            AssertAgrees(exact, model.ProbabilityOfScaled(Options), 0.25);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AMixtureWithTheTailItselfBiasesAnyLaw(string name)
    {
        Distribution law = Catalogue.Get(name);
        double limit = law.UpperQuantile(1e-3);
        Distribution proposal = Mixture((1, law), (1, law.Truncate(limit, double.PositiveInfinity)));
        Estimate estimate = new AnyLaw { Law = law, Limit = limit, Proposal = proposal }
            .ProbabilityOfBiased(Options with { Samples = 5000 });
        AssertAgrees(law.Survival(limit), estimate, 0.2);
        Assert.False(estimate.Warnings.HasFlag(EstimateWarnings.MissingSupport));
    }

    [Fact]
    public void FarTailsMatchTheirClosedForms()
    {
        AssertAgrees(2.866515718791939e-7, Shifted(Normal(0, 1), 5, 5));
        AssertAgrees(Math.Exp(-400) / 2, Shifted(Laplace(0, 1), 400, 400));
        AssertAgrees(1 / (1 + Math.Exp(50)), Shifted(Logistic(0, 1), 50, 50));
        AssertAgrees(Math.Exp(-60), Shifted(Gumbel(0, 1), 60, 59));
        AssertAgrees(Math.Pow(0.8, 300), Shifted(Geometric(0.2), 300, 299));
        AssertAgrees(Math.Exp(-40), Scaled(Exponential(2), 20, 40), 0.05);
        AssertAgrees(31 * Math.Exp(-30), Scaled(Gamma(2, 1), 30, 15), 0.05);
        AssertAgrees(Math.Exp(-36), Scaled(Weibull(2, 1), 6, 6), 0.05);
        AssertAgrees(1e-12, Scaled(Pareto(1, 3), 1e4, 9e3));
        AssertAgrees(Math.Atan(1e-6) / Math.PI, Scaled(Cauchy(0, 1), 1e6, 1e6));
        AssertAgrees(Math.Pow(0.1, 20), Biased(Binomial(0.1, 20), 19, Binomial(0.95, 20)));
        AssertAgrees(1e-9, Biased(Bernoulli(1e-9), 0, Bernoulli(0.5)));
        AssertAgrees(Math.Pow(0.01, 5), Biased(Beta(1, 5), 0.99, Beta(200, 2)));
        AssertAgrees(Math.Exp(-30), Biased(Exponential(1), 30, Mixture((1, Gamma(30, 1)), (1, Exponential(0.1)))));
    }

    [Fact]
    public void AProposalThatMissesValuesIsReported()
    {
        static bool Misses(Estimate estimate) => estimate.Warnings.HasFlag(EstimateWarnings.MissingSupport);

        Assert.True(Misses(Shifted(Exponential(1), 1, 0.5)));
        Assert.True(Misses(Shifted(Poisson(3), 5, 2)));
        Assert.True(Misses(Biased(Uniform(0, 3), 1, Mixture((1, Uniform(0, 1)), (1, Uniform(2, 3))))));
        Assert.True(Misses(Biased(Categorical(1, 1, 1), 1, Categorical(1, 0, 1))));
        Assert.False(Misses(Biased(Uniform(0, 3), 1, Mixture((1, Uniform(0, 2)), (1, Uniform(2, 3))))));
        Assert.False(Misses(Scaled(Gamma(2, 1), 5, 3)));
    }

    private static double Unit(Distribution law) => law.IsDiscrete ? 1 : 1.0 / (1L << 50);

    private static Estimate Shifted(Distribution law, double limit, double offset) =>
        new AnyLaw { Law = law, Limit = limit, Offset = offset }.ProbabilityOfShifted(Options);

    private static Estimate Scaled(Distribution law, double limit, double factor) =>
        new AnyLaw { Law = law, Limit = limit, Factor = factor }.ProbabilityOfScaled(Options);

    private static Estimate Biased(Distribution law, double limit, Distribution proposal) =>
        new AnyLaw { Law = law, Limit = limit, Proposal = proposal }.ProbabilityOfBiased(Options);
}

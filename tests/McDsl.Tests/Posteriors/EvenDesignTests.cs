namespace McDsl.Tests.Posteriors;

/// <summary>
/// Sobol points in one input count a region to within a few samples, so any other error shows. The posterior is a
/// normal of mean 0.8 and variance 0.2.
/// </summary>
public partial class EvenDesignTests
{
    private const int Seeds = 400;

    // Exact intervals miss 20 times in 400, with a deviation of 4.4.
    private const int MostMisses = 33;

    [Fact]
    public void AProbabilityHoldsWhereverItsThresholdFalls() => Assert.InRange(
        Misses((options, x) => new Even { Threshold = x }.ProbabilityOfBelow(options)), 5, MostMisses);

    [Fact]
    public void TheDistributionFunctionHoldsBetweenItsEdges() =>
        Assert.InRange(Misses((options, x) => new Even().HistogramOfY(options).Cdf(x)), 2, MostMisses);

    private static int Misses(Func<RunOptions, double, Estimate> below) => Enumerable.Range(0, Seeds).Count(seed =>
    {
        double x = 0.1 + (0.4 * seed / Seeds);
        double exact = MathNet.Numerics.Distributions.Normal.CDF(0.8, Math.Sqrt(0.2), x);
        Estimate estimate = below(new() { Seed = seed, Threads = 1 }, x);
        return !(estimate.Lower <= exact && exact <= estimate.Upper);
    });

    [MonteCarlo, QuasiRandom]
    internal sealed partial class Even : Observed
    {
        public double Threshold { get; init; }

        [Probability] public bool Below() => X < Threshold;
    }
}

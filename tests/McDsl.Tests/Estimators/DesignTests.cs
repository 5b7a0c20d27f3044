namespace McDsl.Tests.Estimators;

public class DesignTests
{
    [Theory]
    [MemberData(nameof(Blend.Designs), MemberType = typeof(Blend))]
    public void EachErrorBarMatchesTheSpreadOverSeeds(string design)
    {
        double[] exact = [1, 0, -0.6744897501960817, 1.754983319324868, 0.3829249225480262, 0.6179114221889526, 0.6];
        Estimate[][] runs =
            [.. Enumerable.Range(0, 60).Select(seed => Figures(design, new() { Samples = 9600, Seed = seed }))];
        for (int figure = 0; figure < exact.Length; figure++)
        {
            // The ratio is known to 9 %. A design's own error differs from the plain one by up to five times.
            double rmse = Math.Sqrt(runs.Average(run => Math.Pow(run[figure].Value - exact[figure], 2)));
            double claimed = Math.Sqrt(runs.Average(run => Math.Pow(run[figure].StandardError, 2)));
            Assert.InRange(rmse, (0.65 * claimed) - 1e-12, (1.35 * claimed) + 1e-12);
        }
    }

    [Fingerprint]
    internal static IEnumerable<double> EveryDesign(RunOptions options) => Blend.Designs
        .SelectMany((string design) => Fingerprints.Of(Figures(design, options with { Samples = 140_000 })));

    private static Estimate[] Figures(string design, RunOptions options)
    {
        Blend model = Blend.Named(design);
        MomentsEstimate moments = model.MomentsOfY(options);
        QuantilesEstimate quantiles = model.QuantilesOfY(options);
        HistogramEstimate histogram = model.HistogramOfY(options);
        return
        [
            moments.Variance, moments.Skewness, quantiles[0.25], quantiles.TailMean(0.9), histogram.Density[4],
            histogram.Cdf(0.3), model.CovarianceOfY(options).Correlation("Y", "B"),
        ];
    }
}

using MathNet.Numerics.Distributions;

namespace McDsl.Validation.Estimators;

/// <summary>The coverage of the intervals of moments, quantiles, histograms, covariances and the bootstrap.</summary>
internal sealed class EstimatorStudy : IStudy
{
    private const double Sigma = Growth.Sigma;

    private static readonly RunOptions Usual = new() { Samples = 16_384 };

    private static readonly (string Name, Growth Model)[] Designs =
    [
        ("Plain", new Growth()),
        ("Shift", new ShiftedGrowth()),
        ("Antithetic", new AntitheticGrowth()),
        ("Stratified", new StratifiedGrowth()),
        ("Latin hypercube", new HypercubeGrowth()),
        ("Sobol", new SobolGrowth()),
        ("Moment matching", new MatchedGrowth()),
        ("Sobol and Shift", new ShiftedSobolGrowth()),
    ];

    public string Name => "estimators";

    public string Description =>
        "Coverage of the other estimators: [moments] [quantiles] [histogram] [covariance] [bootstrap]";

    private static double Mean => Raw(1);

    private static double Variance => Raw(2) - (Mean * Mean);

    public bool Run(string[] arguments)
    {
        (string Name, Func<bool> Run)[] parts =
        [
            ("moments", Moments), ("quantiles", Quantiles), ("histogram", Histogram), ("covariance", Covariance),
            ("bootstrap", Bootstrap),
        ];
        bool[] results =
            [.. parts.Where(part => arguments is [] || arguments.Contains(part.Name)).Select(part => part.Run())];
        return results.Length > 0 && !results.Contains(false);
    }

    private static double Raw(int k) => Math.Exp(k * k * Sigma * Sigma / 2);

    private static double Cdf(double y) => Normal.CDF(0, Sigma, Math.Log(y));

    private static double Quantile(double p) => Math.Exp(Normal.InvCDF(0, Sigma, p));

    private static double PartialMean(double p) => Mean * Normal.CDF(0, 1, Normal.InvCDF(0, 1, p) - Sigma);

    private static bool UnderEachDesign(
        CoverageTable table, Func<Growth, RunOptions, Estimate[]> run, RunOptions target)
    {
        foreach ((string name, Growth model) in Designs)
        {
            table.Add(name, options => run(model, options), Usual);
        }

        table.Add("Plain, to an error target", options => run(Designs[0].Model, options), target);
        return table.Passes;
    }

    private static bool Moments()
    {
        double w = Math.Exp(Sigma * Sigma), skewness = (w + 2) * Math.Sqrt(w - 1);
        var table = new CoverageTable(
            ("Mean", Mean),
            ("Variance", Variance),
            ("Deviation", Math.Sqrt(Variance)),
            ("Skewness", skewness),
            ("Kurtosis", (w * w * ((w * w) + (2 * w) + 3)) - 6),
            ("Raw(4)", Raw(4)),
            ("Central(3)", skewness * Math.Pow(Variance, 1.5)));
        return UnderEachDesign(table, Figures, new() { RelativeError = 0.02 });

        static Estimate[] Figures(Growth model, RunOptions options)
        {
            MomentsEstimate m = model.MomentsOfY(options);
            return [m.Mean, m.Variance, m.StandardDeviation, m.Skewness, m.Kurtosis, m.Raw(4), m.Central(3)];
        }
    }

    private static bool Quantiles()
    {
        var table = new CoverageTable(
            ("0.1", Quantile(0.1)),
            ("0.5", 1),
            ("0.99", Quantile(0.99)),
            ("TailMean(0.1)", PartialMean(0.1) / 0.1),
            ("TailMean(0.5)", (Mean - PartialMean(0.5)) / 0.5),
            ("TailMean(0.99)", (Mean - PartialMean(0.99)) / 0.01));
        static Estimate[] Figures(QuantilesEstimate result) => [.. result.Quantiles, .. result.TailMeans];
        UnderEachDesign(
            table, (model, options) => Figures(model.QuantilesOfY(options)), new() { RelativeError = 0.01 });
        table.Add(
            "Plain, 262,144 samples",
            options => Figures(new Growth().QuantilesOfY(options)),
            new() { Samples = 1 << 18 });

        double far = -Normal.InvCDF(0, 1, 1e-6), beyond = Normal.PDF(0, 1, far) / 1e-6;
        var tails =
            new CoverageTable(("1 − 1e-6", far), ("Its tail mean", beyond), ("1e-6", -far), ("Its tail mean", -beyond));
        tails.Add(
            "Shift",
            o => [.. Figures(new FarTails().QuantilesOfHigh(o)), .. Figures(new FarTails().QuantilesOfLow(o))],
            Usual);
        return table.Passes && tails.Passes;
    }

    private static bool Histogram()
    {
        var table = new CoverageTable(
            ("Fullest bin", (Cdf(1) - Cdf(0.9)) / 0.1),
            ("Last bin", (Cdf(1.7) - Cdf(1.6)) / 0.1),
            ("Below", Cdf(0.7)),
            ("Cdf(1.03)", Cdf(1.03)),
            ("Cdf(1.45)", Cdf(1.45)));
        static Estimate[] Figures(HistogramEstimate h) =>
            [h.Density[2], h.Density[9], h.Below, h.Cdf(1.03), h.Cdf(1.45)];
        return UnderEachDesign(
            table, (model, options) => Figures(model.HistogramOfY(options)), new() { RelativeError = 0.03 });
    }

    private static bool Covariance()
    {
        // By Stein's lemma.
        double covariance = Growth.First * Mean;
        var table = new CoverageTable(("Covariance", covariance), ("Correlation", covariance / Math.Sqrt(Variance)));
        static Estimate[] Figures(CovarianceEstimate c) => [c.Covariance("Y", "A"), c.Correlation("Y", "A")];
        return UnderEachDesign(
            table, (model, options) => Figures(model.CovarianceOfY(options)), new() { RelativeError = 0.03 });
    }

    private static bool Bootstrap()
    {
        var table = new CoverageTable(("Mean of Y³", Raw(3)), ("Share above 1.1", 1 - Cdf(1.1)));
        foreach ((string name, Growth model) in Designs)
        {
            table.Add(name, options => Figures(model.DrawSamples(options)), new() { Samples = 1024 });
        }

        return table.Passes;

        static Estimate[] Figures(SampleSet samples) => [Resample(samples, MeanCube), Resample(samples, ShareAbove)];

        static Estimate Resample(
            SampleSet samples, Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> statistic) =>
            samples.IsWeighted
                ? samples.BootstrapWeighted("Y", statistic, resamples: 400)
                : samples.Bootstrap("Y", values => statistic(values, samples.Weights.Span), resamples: 400);
    }

    private static double MeanCube(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += weights[i] * values[i] * values[i] * values[i];
        }

        return sum / values.Length;
    }

    private static double ShareAbove(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += weights[i] * (values[i] > 1.1 ? 1 : 0);
        }

        return sum / values.Length;
    }
}

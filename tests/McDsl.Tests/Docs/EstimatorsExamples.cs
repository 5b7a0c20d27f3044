namespace McDsl.Tests.Docs;

public partial class EstimatorsExamples
{
    [Fact]
    public void EachFigureOfTheClaimsIsRight()
    {
        var claims = new Claims();
        Estimate spread = claims.MomentsOfCost().StandardDeviation;
        Estimate shortfall = claims.QuantilesOfCost().TailMean(0.99);
        Estimate withinBudget = claims.HistogramOfCost().Cdf(1500);
        Estimate link = claims.CovarianceOfCost().Correlation("Cost", "Price");

        // The product of two log-normal inputs is log-normal, with mu = 7 and sigma = 0.25.
        double mean = Math.Exp(7 + (0.25 * 0.25 / 2));
        Distribution normal = Distribution.Normal(0, 1);
        Check.Near(mean * Math.Sqrt(Math.Exp(0.0625) - 1), spread, 1);
        Check.Near(mean * normal.Survival(normal.Quantile(0.99) - 0.25) / 0.01, shortfall, 10);
        Check.Near(normal.Cdf((Math.Log(1500) - 7) / 0.25), withinBudget, 0.001);
        Check.Near(Math.Sqrt((Math.Exp(0.04) - 1) / (Math.Exp(0.0625) - 1)), link, 0.002);
    }

    [Fact]
    public void SamplesAreWrittenAndResampled()
    {
        using var writer = new StringWriter();
        SampleSet samples = new Claims().DrawSamples(new() { Samples = 500 });
        ReadOnlyMemory<double> costs = samples["Cost"];
        samples.WriteCsv(writer);
        Estimate geometricMean = samples.Bootstrap("Cost", values => Math.Exp(values.ToArray().Average(Math.Log)));

        Assert.Equal(500, costs.Length);
        Assert.StartsWith("Price,Volume,Cost", writer.ToString(), StringComparison.Ordinal);
        Check.Near(Math.Exp(7), geometricMean, 14);
    }

    [MonteCarlo]
    public partial class Claims
    {
        [LogNormal(3, 0.2)] public double Price { get; set; }
        [LogNormal(4, 0.15)] public double Volume { get; set; }

        [Moments, Quantiles(0.5, 0.99), Histogram(Bins = 30), Covariance(nameof(Price))]
        public double Cost() => Price * Volume;
    }
}

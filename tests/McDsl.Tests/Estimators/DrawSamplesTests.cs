using System.Globalization;

namespace McDsl.Tests.Estimators;

public partial class DrawSamplesTests
{
    [Fact]
    public void EveryInputAndOutputIsKeptRowByRow()
    {
        SampleSet samples = new Parts().DrawSamples(new() { Samples = 5003 });
        Assert.Equal(["Z[0]", "Z[1]", "Count", "Coin", "Weight", "Total", "IsLarge"], samples.Names);
        Assert.Equal((5003, 5003, false), (samples.Count, samples.Samples, samples.IsWeighted));
        for (int i = 0; i < samples.Count; i++)
        {
            double total = (samples["Z[0]"].Span[i] / samples["Z[1]"].Span[i]) + samples["Count"].Span[i]
                + samples["Coin"].Span[i];
            Assert.Equal(
                (total, total > 3 ? 1 : 0, 1),
                (samples["Total"].Span[i], samples["IsLarge"].Span[i], samples.Weights.Span[i]));
        }

        Assert.Equal(0.5, samples["Weight"].ToArray().Average(), 0.017);
        Check.Refused(() => _ = samples["Z"], "named Z", "Z[0], Z[1]");
    }

    [Theory]
    [MemberData(nameof(Blend.Designs), MemberType = typeof(Blend))]
    public void TheSamplesAreThoseOfTheOtherEstimators(string design)
    {
        var options = new RunOptions { Samples = 300_000 };
        Blend model = Blend.Named(design);
        SampleSet samples = model.DrawSamples(options);
        (double[] values, double[] weights) = (samples["Y"].ToArray(), samples.Weights.ToArray());
        Array.Sort(values, weights);
        (int index, double above) = (values.Length - 1, 0);
        for (; above + weights[index] <= 0.1 * values.Length; index--)
        {
            above += weights[index];
        }

        // The tally's approximation must be a small part of the error bar.
        double excess = values.Zip(weights, (y, w) => w * Math.Max(0, y - values[index])).Average();
        QuantilesEstimate quantiles = model.QuantilesOfY(options);
        Assert.Equal(values[index], quantiles[0.9].Value, 0.3 * quantiles[0.9].StandardError);
        Assert.Equal(
            values[index] + (excess / 0.1),
            quantiles.TailMean(0.9).Value,
            0.02 * quantiles.TailMean(0.9).StandardError);

        // Interpolating smooths the steps of single samples, by a small part of plain sampling's error, 5.8e-4.
        double below = weights.Where((_, i) => values[i] <= -1.2).Sum() / values.Length;
        Assert.Equal(below, model.HistogramOfY(options).Cdf(-1.2).Value, 1.5e-4);
    }

    [Fact]
    public void AShortRunHasExactlyItsOrderStatistics()
    {
        var options = new RunOptions { Samples = 200 };
        double[] sorted = [.. AnyLaw.Normal.DrawSamples(options)["Y"].ToArray().Order()];
        QuantilesEstimate quantiles = AnyLaw.Normal.QuantilesOfY(options);
        Assert.Equal([sorted[1], sorted[99], sorted[179]], quantiles.Quantiles.Select(quantile => quantile.Value));
        Assert.Equal((sorted[86], sorted[113]), (quantiles[0.5].Lower, quantiles[0.5].Upper));
        Assert.Equal(sorted[180..].Average(), quantiles.TailMean(0.9).Value, 1e-13);
    }

    [Fact]
    public void AModelWithoutOutputsStillDrawsItsInputs()
    {
        Assert.Equal(2, new InputsOnly().DrawSamples()["X"].ToArray().Average(), 0.013);
        Assert.Equal(7, new Empty().DrawSamples(new() { Samples = 7 }).Count);
        Check.Refused(() => new InputsOnly().DrawSamples(new() { RelativeError = 0.1 }), "no output");
    }

    [Fact]
    public void TheCsvRoundTripsInAnyCulture()
    {
        SampleSet samples = new ShiftedParts().DrawSamples(new() { Samples = 300 });
        using var writer =
            new StringWriter(new CultureInfo("") { NumberFormat = new() { NumberDecimalSeparator = "," } });
        samples.WriteCsv(writer);
        string[][] lines = [.. writer.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries)
            .Select(l => l.Split(','))];
        Assert.Equal([.. samples.Names, "Weight_"], lines[0]);
        for (int column = 0; column < lines[0].Length; column++)
        {
            Assert.Equal(
                (column < samples.Names.Count ? samples[lines[0][column]] : samples.Weights).ToArray(),
                lines.Skip(1).Select(line => double.Parse(line[column], CultureInfo.InvariantCulture)));
        }

        double z0 = samples["Z[0]"].Span[0], z1 = samples["Z[1]"].Span[0];
        Check.Relative(Math.Exp(1 - z0 - z1), samples.Weights.Span[0], 1e-13);
    }

    [Theory]
    [InlineData(100_000_000_000)]
    [InlineData(long.MaxValue)]
    public void TooManySamplesAreRefusedWithTheLimit(long samples) =>
        Check.Refused(() => new Parts().DrawSamples(new() { Samples = samples }), "64 bytes each", "The limit is");

    [Fact]
    public void AnErrorTargetAppliesToTheMeansAndKeepsThePrefix()
    {
        var model = new AnyLaw(Distribution.Normal(1, 1));
        SampleSet samples = model.DrawSamples(new() { AbsoluteError = 0.005 });
        Check.Relative(Math.Pow(1.96 / 0.005, 2), samples.Count, 0.3);
        Assert.Equal(model.DrawSamples(new() { Samples = samples.Count })["Y"].ToArray(), samples["Y"].ToArray());
    }

    [Fact]
    public void SkippedSamplesLeaveEveryColumn()
    {
        SampleSet samples =
            new AnyLaw(Distribution.Normal(0, 1)) { Floor = 0 }.DrawSamples(new() { OnNonFinite = NonFinite.Skip });
        Assert.Equal((100_000, EstimateWarnings.SkippedSamples), (samples.Samples, samples.Warnings));
        Assert.Equal(AnyLaw.Normal.DrawSamples()["X"].ToArray().Where(x => x >= 0), samples["X"].ToArray());
        Assert.Equal(samples["X"].ToArray(), samples["Y"].ToArray());
    }

    [MonteCarlo]
    private partial class Parts
    {
        [Normal(0, 1, Count = 2)] public double[] Z { get; set; }

        [Poisson(2)] public int Count { get; set; }

        [Bernoulli(0.5)] public bool Coin { get; set; }

        [Uniform(0, 1)] public double Weight { get; set; }

        [Quantiles, Histogram]
        public double Total() => (Z[0] / Z[1]) + Count + (Coin ? 1 : 0);

        [Probability]
        public bool IsLarge => Total() > 3;
    }

    [MonteCarlo, Shift(nameof(Z), 1)]
    private sealed partial class ShiftedParts : Parts;

    [MonteCarlo(Vectorize = Vectorize.Never)]
    private sealed partial class InputsOnly
    {
        [Normal(2, 1)] public double X { get; set; }
    }

    [MonteCarlo]
    private sealed partial class Empty;
}

using ScottPlot;
using ScottPlot.Plottables;

namespace McDsl.Plotting.Tests;

public class DistributionChartTests
{
    [Fact]
    public void BarsAndWhiskersAreTheBinsAndTheirIntervals()
    {
        Plot plot = Support.Histogram(start: 10).Plot();
        Assert.Equal(
            [(10, 11, 0.25), (11, 12, 0.5)],
            plot.GetPlottables<BarPlot>().Single().Bars.Select(bar => (bar.Rect.Left, bar.Rect.Right, bar.Value)));
        ErrorBar whiskers = plot.GetPlottables<ErrorBar>().Single();
        Assert.Equal([0.375, 0.6], whiskers.Ys.Zip(whiskers.YErrorPositive, (y, up) => y + up));
        Assert.Equal([0.2, 0.25], whiskers.Ys.Zip(whiskers.YErrorNegative, (y, down) => y - down));
        Assert.Contains("90 % interval. Not shown: a probability of 0.250 above 12.0.", plot.Words());
    }

    [Fact]
    public void TheCdfIsItsPointsAndLevelBeyondThem()
    {
        Coordinates[] line = Support.Histogram().PlotCdf().GetPlottables<Scatter>().Single().Data.Points();
        Assert.Equal([new(0, 0), new(1, 0.25), new(2, 0.75), new Coordinates(3, 1)], line[1..^1]);
        Assert.Equal((0, 1), (line[0].Y, line[^1].Y));
    }

    [Theory]
    [InlineData(0.19, false)]
    [InlineData(0.21, true)]
    [InlineData(0.365, true)]
    [InlineData(0.39, false)]
    public void TheBandCoversTheIntervalAndNoMore(double probability, bool isShaded)
    {
        Plot plot = Support.Histogram().PlotCdf();
        plot.HideGrid();
        using var picture = SkiaSharp.SKBitmap.Decode(plot.GetImageBytes(700, 700, ImageFormat.Png));
        Pixel pixel = plot.GetPixel(new(1, probability));
        Assert.Equal(isShaded, picture.GetPixel((int)pixel.X, (int)pixel.Y) != SkiaSharp.SKColors.White);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2000)]
    public void AwkwardOutputsHaveRealLimitsAndTicks(int samples)
    {
        (var model, RunOptions run) = (new Square(), new() { Samples = samples });
        HistogramEstimate[] results =
        [
            model.HistogramOfConstant(run), model.HistogramOfOneBin(run),
            model.HistogramOfHeavy(run), model.HistogramOfElsewhere(run),
        ];
        Assert.All(results.SelectMany(result => new[] { result.Plot(), result.PlotCdf() }), plot =>
        {
            string svg = plot.GetSvgXml(500, 400);
            Assert.DoesNotMatch(@"(?i)\bnan\b|\binf\b", svg);
            Assert.True(plot.Axes.Bottom.Labelled().Length >= 2 && plot.Axes.Left.Labelled().Length >= 2);
        });
    }

    [Fact]
    public void AResultsWarningsAreInItsPicture() => Assert.Contains(
        "Warning: too few samples for a reliable interval.",
        new Square().HistogramOfSum(new() { Samples = 10 }).PlotCdf().Texts());
}

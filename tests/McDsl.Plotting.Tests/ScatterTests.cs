using ScottPlot;
using Marks = ScottPlot.Plottables.Markers;

namespace McDsl.Plotting.Tests;

public class ScatterTests
{
    private static readonly SampleSet Samples = new Square().DrawSamples(new() { Samples = 40_000 });

    [Fact]
    public void ASmallSetIsDrawnWhole()
    {
        SampleSet few = new Square().DrawSamples(new() { Samples = 50 });
        Assert.Equal(Pairs(few), few.PlotScatter("X", "Y").GetPlottables<Marks>().Single().Data.Points());
    }

    [Fact]
    public void RareFailuresAreAllKept()
    {
        Plot plot = Samples.PlotScatter("X", "Y", "Rare", mostPoints: 100);
        Coordinates[] failures = [.. Pairs(Samples).Where(point => point.X < 0.005)];
        Assert.True(failures.Length > 100);
        Assert.Equal(failures, Series(plot, "Rare"));
        Assert.Equal(100, Series(plot, "Others").Intersect(Pairs(Samples).Except(failures)).Count());
        Assert.Contains("Failures are thinned less than the others", plot.Words());
    }

    [Fact]
    public void ThinningKeepsASmallClusterOfCommonFailures()
    {
        Coordinates[] failures = Series(Samples.PlotScatter("X", "Y", "Common", mostPoints: 10), "Common");
        Assert.InRange(failures.Length, 10, 1500);
        Assert.Contains(failures, point => point.X > 0.98);
    }

    [Fact]
    public void ThinningIsEvenOverTheSet()
    {
        Coordinates[] shown =
            Samples.PlotScatter("X", "Y", mostPoints: 1000).GetPlottables<Marks>().Single().Data.Points();
        int early = shown.Intersect(Pairs(Samples).Take(20_000)).Count();
        Assert.Equal(1000, shown.Length);
        Assert.InRange(early, 500 - (4 * 16), 500 + (4 * 16));
    }

    [Fact]
    public void WeightsShowInTheMarksAndTheNotes()
    {
        SampleSet samples = new Shifted().DrawSamples(new() { Samples = 20_000 });
        Plot plot = samples.PlotScatter("X", "Y", "Fails", mostPoints: 400);

        // Half of Y's support is never drawn, which halves P(X > 4) = 3.17e-5. A tenth of that lies beyond 4.515.
        Assert.Matches(@"probability of about 1\.[567]e-5\.", plot.Words());
        Assert.InRange(Series(plot, "Fails").Max(point => point.X), 4.48, 4.55);
        Assert.Contains("the crowding of the points is not their probability", plot.Words());
        Assert.Matches(@"Not shown: (9|10),\d{3} samples of weight 0", plot.Words());
        Assert.DoesNotContain(
            plot.GetPlottables<Marks>().SelectMany(marks => marks.Data.Points()), point => point.Y > 1);
    }

    [Fact]
    public void BadNamesAreExplained()
    {
        Assert.Contains(
            "nothing named Z. It has X, Y, Sum",
            Assert.Throws<ArgumentException>("y", () => Samples.PlotScatter("X", "Z")).Message);
        Assert.Throws<ArgumentException>("failure", () => Samples.PlotScatter("X", "Y", "Broken"));
        Assert.Contains(
            "Sum must be a bool",
            Assert.Throws<ArgumentException>("failure", () => Samples.PlotScatter("X", "Y", "Sum")).Message);
    }

    private static Coordinates[] Pairs(SampleSet samples) =>
        [.. samples["X"].ToArray().Zip(samples["Y"].ToArray(), (x, y) => new Coordinates(x, y))];

    private static Coordinates[] Series(Plot plot, string name) => plot.GetPlottables<Marks>()
        .Single(marks => marks.LegendText.StartsWith(name, StringComparison.Ordinal)).Data.Points();
}

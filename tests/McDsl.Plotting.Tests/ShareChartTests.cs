using ScottPlot;
using ScottPlot.Plottables;

namespace McDsl.Plotting.Tests;

public class ShareChartTests
{
    [Fact]
    public void EachInputsBarsAreBesideItsName()
    {
        Plot plot = Support.Sensitivity(["Load", "Span", "Depth"]).Plot();
        plot.RenderInMemory(600, 400);
        string Name(Bar bar) =>
            plot.Axes.Left.Labelled().Single(tick => Math.Abs(tick.Position - bar.Position) < 0.5).Label;
        IEnumerable<(string, double)> Bars(string series) => plot.GetPlottables<BarPlot>()
            .Single(bars => bars.LegendText.StartsWith(series, StringComparison.Ordinal))
            .Bars.OrderByDescending(bar => bar.Position).Select(bar => (Name(bar), bar.Value));

        Assert.Equal([("Load", 0.5), ("Span", 1.0 / 3), ("Depth", 0.25)], Bars("Total"));
        Assert.Equal([("Load", 0.25), ("Span", 0.5 / 3), ("Depth", 0.125)], Bars("Main"));
        ErrorBar totals = plot.GetPlottables<ErrorBar>().First();
        Assert.Equal(0.49, totals.Xs[0] - totals.XErrorNegative[0], 12);
        Assert.Equal(0.75, totals.Xs[0] + totals.XErrorPositive[0], 12);
    }

    [Fact]
    public void AnInteractionPrintsAndComparesByItsNames()
    {
        static InteractionIndex Of(params string[] inputs) => Support.Sensitivity(inputs).Interactions[0];
        Assert.Contains("Inputs = [Load, Span], Index = 0.125 ± 0.025", Of("Load", "Span").ToString());
        Assert.Equal(Of("Load", "Span"), Of("Load", "Span"));
        Assert.NotEqual(Of("Load", "Span"), Of("Load", "Depth"));
    }

    [Fact]
    public void ManyInputsAreCutWithANote()
    {
        SensitivityEstimate result = Support.Sensitivity([.. Enumerable.Range(1, 40).Select(i => $"In{i}")]);
        string[] texts = result.Plot().Texts();
        Assert.Equal(result.Inputs.Take(20), texts.Intersect(result.Inputs));
        Assert.Contains("Not shown: 20 more inputs, the largest at 0.05.", texts);
        Assert.Equal(result.Inputs, result.Plot(mostInputs: 40).Texts().Intersect(result.Inputs));
        Assert.Throws<ArgumentOutOfRangeException>("mostInputs", () => result.Plot(0));
    }

    [Fact]
    public void ALargeNegativeReductionIsKept()
    {
        Plot plot = new VaryAllButOneEstimate
        {
            Output = "Y",
            Variance = Support.Figure(1, 1, 1),
            Inputs = ["A", "B", "C"],
            Reductions = [Support.Figure(0.5, 0.4, 0.6), Support.Figure(0.1, 0, 0.2), Support.Figure(-2, -2.1, -1.9)],
        }.Plot(mostInputs: 2);
        Assert.Equal([0.5, -2], plot.GetPlottables<BarPlot>().Single().Bars.Select(bar => bar.Value));
        Assert.True(plot.Axes.Bottom.Min < -2.1);
    }

    [Fact]
    public void AnInfiniteIntervalRunsOffTheChart()
    {
        Plot plot = Support.Sensitivity(["A", "B"], reach: double.PositiveInfinity).Plot();
        ErrorBar mains = plot.GetPlottables<ErrorBar>().Last();
        Assert.InRange(plot.Axes.Bottom.Max, 0.75, 1.5);
        Assert.InRange(mains.Xs[0] + mains.XErrorPositive[0], 2, 100);
        Assert.Contains("Some intervals are infinite, and run off the chart.", plot.Texts());
    }
}

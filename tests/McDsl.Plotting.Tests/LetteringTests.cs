using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ScottPlot;

namespace McDsl.Plotting.Tests;

public class LetteringTests
{
    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1e9, 0.01)]
    [InlineData(1e9, 1e8)]
    [InlineData(-1e-12, 1e-12)]
    [InlineData(1e-12, 1e-18)]
    [InlineData(1e200, 1e199)]
    public void TickLabelsAreTheirPositionsInAnyCulture(double start, double width)
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        (CultureInfo own, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, commas);
        try
        {
            Plot plot = Support.Histogram(start, width).Plot();
            Assert.Contains("From 1,000 samples", plot.Words());
            Assert.All(new IAxis[] { plot.Axes.Bottom, plot.Axes.Left }, axis =>
            {
                Assert.InRange(axis.Labelled().Length, 2, 12);
                Assert.All(axis.Labelled(), tick => Assert.Equal(
                    tick.Position, double.Parse(tick.Label, CultureInfo.InvariantCulture), 1e-4 * axis.Range.Span));
            });
        }
        finally
        {
            CultureInfo.CurrentCulture = own;
        }
    }

    [Theory]
    [InlineData(2.1, 2.2)]
    [InlineData(1.9, 3.5)]
    [InlineData(-14, 9)]
    public void LogarithmicTicksAreLabelledWithTheirValues(double low, double high)
    {
        Plot plot = Convergence.Run([("A", new Square().MeanOfSum)], new() { Samples = 100 }).PlotError();
        plot.Axes.SetLimitsX(low, high);
        plot.RenderInMemory(600, 400);
        Assert.InRange(plot.Axes.Bottom.Labelled().Length, 3, 12);
        Assert.All(plot.Axes.Bottom.Labelled(), tick =>
            Assert.Equal(tick.Position, Math.Log10(double.Parse(tick.Label, CultureInfo.InvariantCulture)), 9));
    }

    [Fact]
    public void AllTextIsInTheEmbeddedFontWhichHasGreekAndCyrillic()
    {
        var svg = XDocument.Parse(Support.Sensitivity(["σ_θ", "Нагрузка"]).Plot().GetSvgXml(600, 400));
        Assert.Subset(svg.Texts().ToHashSet(), new HashSet<string> { "σ_θ", "Нагрузка", "Main, alone" });
        Assert.Equal(
            ["DejaVu Sans,Verdana,sans-serif"],
            svg.Descendants().Attributes("font-family").Select(family => family.Value).Distinct());
    }

    [Fact]
    public void ACharacterThatNoFontHasIsShownAndNamed()
    {
        Plot plot = Support.Sensitivity(["A\U000DABCD", "B"]).Plot();
        Assert.Contains("A\uFFFD", plot.Texts());
        Assert.Contains("such as U+DABCD, cannot be drawn", plot.Words());
    }

    [Fact]
    public void ALongNameKeepsItsEndsAndLeavesRoomForTheBars()
    {
        string name = $"Start{new string('x', 3000)}End";
        Plot plot = Support.Sensitivity([name, "B"], output: name).Plot();
        Assert.Equal(2, plot.Texts(500, 400).Count(text => Regex.IsMatch(text, "^Startx+…x+End$")));
        Assert.True(plot.LastRender.DataRect.Width > 230);
        Assert.Equal($"Sensitivity of {name}", plot.Axes.Title.Label.Text);
    }

    [Fact]
    public void APlotCanBeRestyledAfterItIsDrawn()
    {
        Plot plot = Support.Sensitivity(["A", "B"]).Plot();
        Assert.Contains("Main, alone", plot.Texts());
        plot.Title("Mine");
        plot.HideLegend();
        Assert.Contains("Mine", plot.Texts());
        Assert.DoesNotContain("Main, alone", plot.Texts());
        plot.ShowLegend(Alignment.LowerRight);
        Assert.Single(plot.Texts(), "Main, alone");
    }
}

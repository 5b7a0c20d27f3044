using ScottPlot;
using ScottPlot.Plottables;

namespace McDsl.Plotting.Tests;

public class ConvergenceTests
{
    private static readonly Square Model = new();

    [Theory]
    [InlineData(2000, new long[] { 250, 500, 1000, 2000 })]
    [InlineData(2048, new long[] { 128, 256, 512, 1024, 2048 })]
    [InlineData(40, new long[] { 5, 10, 20, 40 })]
    [InlineData(1, new long[] { 1 })]
    public void EachPointIsARunWithHalfTheSamplesOfTheNext(int budget, long[] sizes)
    {
        Convergence study = Convergence.Run([("Plain", Model.MeanOfSum)], new() { Samples = budget, Seed = 3 });
        Assert.Equal(sizes.Select(n => Model.MeanOfSum(new() { Samples = n, Seed = 3 })), study.Estimates["Plain"]);
        Assert.Contains("Plain", study.Plot().Texts().Intersect(study.PlotError().Texts()));
    }

    [Fact]
    public void ADesignStartsAtTheFewestSamplesThatItAccepts()
    {
        Convergence study = Convergence.Run([("Strata", Model.MeanOfLayered)], new() { Samples = 8000 });
        Assert.InRange(study.Estimates["Strata"][0].Samples, 500, 2000);
        Assert.Throws<ArgumentException>(
            "Samples", () => Convergence.Run([("Strata", Model.MeanOfLayered)], new() { Samples = 100 }));
    }

    [Fact]
    public void TheLinesAreTheEstimatesAndTheLongerSidesOfTheirIntervals()
    {
        static Estimate Known(RunOptions options, CancellationToken _)
        {
            double n = options.Samples.Value;
            return Support.Figure(5 + (1 / n), 5, 5 + (1 / n) + (8 / Math.Sqrt(n))) with { Samples = (long)n };
        }

        Convergence study = Convergence.Run([("Known", Known), ("Plain", Model.MeanOfSum)], new() { Samples = 1024 });
        Coordinates[] Line(Plot plot) =>
            plot.GetPlottables<Scatter>().Single(line => line.LegendText == "Known").Data.Points();
        Assert.Equal(["Known", "Plain"], study.Estimates.Keys);
        Assert.Equal(new(Math.Log10(1024), 5 + (1.0 / 1024)), Line(study.Plot())[^1]);
        Assert.Equal(Math.Log10(0.25), Line(study.PlotError())[^1].Y, 12);
        Assert.Equal(5, study.Plot(exact: 5).GetPlottables<HorizontalLine>().Single().Y);
        FillY band = study.Plot().GetPlottables<FillY>().First();
        Assert.Equal(5 + (1.0 / 128) + Math.Sqrt(0.5), band.GetAxisLimits().Top, 12);
    }

    [Fact]
    public void AWarningNamesItsMethod()
    {
        string words = Convergence
            .Run([("Sum", Model.MeanOfSum), ("Rare", Model.ProbabilityOfRare)], new() { Samples = 500 })
            .Plot().Words();
        Assert.Contains("Warning: few hits or none", words);
        Assert.Contains("the last run of: Rare.", words);
    }

    [Fact]
    public void ErrorsOfZeroAreSaidToBeLeftOut() => Assert.Contains(
        "Not shown: errors that are 0 or infinite.",
        Convergence.Run([("Constant", Model.MeanOfConstant)], new() { Samples = 500 }).PlotError().Words());

    [Fact]
    public void BadArgumentsAreRefused()
    {
        (string, Func<RunOptions, CancellationToken, Estimate>) one = ("A", Model.MeanOfSum);
        Assert.Throws<ArgumentException>("methods", () => Convergence.Run([]));
        Assert.Throws<ArgumentException>("methods", () => Convergence.Run([one, one]));
        Assert.Throws<ArgumentException>("methods", () => Convergence.Run([("A", null)]));
        Assert.Throws<ArgumentException>("options", () => Convergence.Run([one], new() { RelativeError = 0.1 }));
        Assert.Throws<ArgumentException>("options", () => Convergence.Run([one], new() { Checkpoint = "file" }));
        Assert.Throws<ArgumentOutOfRangeException>("exact", () => Convergence.Run([one]).Plot(double.NaN));
        Assert.ThrowsAny<OperationCanceledException>(() => Convergence.Run([one], default, new(canceled: true)));
    }
}

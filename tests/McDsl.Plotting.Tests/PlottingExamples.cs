using System.Xml.Linq;
using ScottPlot;

namespace McDsl.Plotting.Tests;

/// <summary>The code of docs/plotting.md, which writes to the current folder. No other test here uses that.</summary>
public sealed partial class PlottingExamples : IDisposable
{
    private readonly string _home = Environment.CurrentDirectory;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly Beam beam = new();

    public PlottingExamples() => Environment.CurrentDirectory = _folder.FullName;

    public void Dispose()
    {
        Environment.CurrentDirectory = _home;
        _folder.Delete(recursive: true);
    }

    [Fact]
    public void PlotsAreSavedAndRestyled()
    {
        HistogramEstimate histogram = beam.HistogramOfDeflection();
        histogram.Plot().SavePng("deflection.png", 800, 450);

        Plot cdf = histogram.PlotCdf();
        cdf.XLabel("Deflection (m)");
        cdf.Add.VerticalLine(beam.Limit).LegendText = "Limit";
        cdf.SaveSvg("cdf.svg", 800, 450);

        using var picture = new Image("deflection.png");
        Assert.Equal((800, 450), (picture.Width, picture.Height));
        Assert.Subset(
            XDocument.Load("cdf.svg").Texts().ToHashSet(), new HashSet<string> { "Deflection (m)", "Limit" });
    }

    [Fact]
    public void MethodsAreCompared()
    {
        Convergence study = Convergence.Run(
            [("Plain", beam.MeanOfDeflection), ("Sobol", new SobolBeam().MeanOfDeflection)],
            new() { Samples = 100_000 });
        study.Plot().SavePng("convergence.png", 800, 450);
        study.PlotError().SavePng("error.png", 800, 450);

        Assert.Equal(2, _folder.GetFiles("*.png").Length);
        Assert.True(study.Estimates["Sobol"][^1].StandardError < study.Estimates["Plain"][^1].StandardError / 10);
    }

    [Fact]
    public void AReportIsOneFile()
    {
        Plot scatter = beam.DrawSamples().PlotScatter("Load", "Stiffness", failure: "Failure");

        new HtmlReport("Beam")
            .AddText("A steel cantilever, 2 m long.")
            .Add("Failure", beam.ProbabilityOfFailure())
            .Add("Where it fails", scatter)
            .Add("Deflection", beam.HistogramOfDeflection())
            .Add("Which inputs matter", beam.SensitivityOfDeflection())
            .Save("beam.html");

        var page = XDocument.Load(Assert.Single(_folder.GetFiles()).FullName);
        Assert.Equal(4, page.Descendants("figure").Count());
        Assert.Contains(page.Descendants("bdi"), mode => mode.Value.Contains("> Limit", StringComparison.Ordinal));
    }

    [MonteCarlo]
    public partial class Beam
    {
        public double Limit { get; init; } = 0.045;

        [Normal(2.1e11, 1e10)] public double Stiffness { get; set; }
        [LogNormal(Mean = 8000, StandardDeviation = 1200)] public double Load { get; set; }

        [Mean, Histogram, Sensitivity]
        public double Deflection() => Load * Math.Pow(2, 3) / (3 * Stiffness * 4e-6);

        [Probability, AutoBias]
        public bool Failure() => Deflection() > Limit;
    }

    [MonteCarlo, QuasiRandom]
    public partial class SobolBeam
    {
        [Normal(2.1e11, 1e10)] public double Stiffness { get; set; }
        [LogNormal(Mean = 8000, StandardDeviation = 1200)] public double Load { get; set; }

        [Mean]
        public double Deflection() => new Beam { Load = Load, Stiffness = Stiffness }.Deflection();
    }
}

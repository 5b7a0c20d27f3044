using McDsl.Plotting;
using ScottPlot;

namespace McDsl.Samples;

/// <summary>Writes the manual's pictures, and a report on the turbine blade.</summary>
public static partial class Pictures
{
    public static void Run(string folder)
    {
        Directory.CreateDirectory(folder);
        string File(string name)
        {
            string path = Path.GetFullPath(Path.Combine(folder, name));
            Console.WriteLine($"Writing {path}");
            return path;
        }

        Convergence methods = Convergence.Run(
            BoreholeMethods.All.Where(method => method.Name is "Plain" or "Latin hypercube" or "Sobol"),
            new() { Samples = 1 << 17 });
        using Plot estimates = methods.Plot(Borehole.Exact), errors = methods.PlotError();
        estimates.Title("Mean flow through a borehole");
        estimates.YLabel("Flow (m³ a year)");
        errors.Title("Its error, by method");
        var pair = new Multiplot(estimates) { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        pair.AddPlot(errors);
        pair.SavePng(File("convergence.png"), 900, 450);

        var blade = new LimitedBlade();
        SensitivityEstimate sensitivity = blade.SensitivityOfTemperature();
        using Plot bars = sensitivity.Plot();
        bars.SavePng(File("sensitivity.png"), 700, 400);

        SampleSet samples = blade.DrawSamples();
        using Plot scatter = samples.PlotScatter("GasTemperature", "CoolantHeatTransfer", failure: "Overheats");
        scatter.SavePng(File("scatter.png"), 700, 400);

        new HtmlReport("Turbine blade")
            .AddText("The metal temperature under the coating, in kelvin. The limit is 1,340 K.")
            .Add("Probability of overheating", blade.ProbabilityOfOverheats())
            .Add("Where it overheats", scatter)
            .Add("Distribution", blade.HistogramOfTemperature())
            .Add("Moments", blade.MomentsOfTemperature())
            .Add("Quantiles", blade.QuantilesOfTemperature())
            .Add("Which inputs matter", sensitivity)
            .Save(File("report.html"));
    }

    [MonteCarlo]
    private sealed partial class LimitedBlade : TurbineBlade
    {
        [Probability, AutoBias]
        public bool Overheats() => Temperature() > 1340;
    }
}

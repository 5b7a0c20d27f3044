namespace McDsl.Samples;

/// <summary>
/// The metal temperature of a cooled turbine blade, in kelvin. Heat flows from the gas through a ceramic coating and
/// the metal wall into the cooling air. The figures are illustrative.
/// </summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class TurbineBlade
{
    // Temperatures in K, heat transfer in W/(m² K), thicknesses in m and conductivities in W/(m K).
    [Normal(1650, 35)] public double GasTemperature { get; set; }
    [Normal(850, 12)] public double CoolantTemperature { get; set; }
    [LogNormal(Mean = 3000, StandardDeviation = 300)] public double GasHeatTransfer { get; set; }
    [LogNormal(Mean = 1800, StandardDeviation = 250)] public double CoolantHeatTransfer { get; set; }
    [Triangular(0.25e-3, 0.6e-3, 0.5e-3)] public double CoatingThickness { get; set; }
    [Uniform(0.9, 1.2)] public double CoatingConductivity { get; set; }
    [Normal(2e-3, 0.1e-3)] public double WallThickness { get; set; }
    [Normal(22, 1)] public double WallConductivity { get; set; }

    /// <summary>Where the metal is hottest: under the coating.</summary>
    [Moments, Quantiles(0.5, 0.999), Histogram(Bins = 20), Sensitivity, VaryAllButOne]
    public double Temperature()
    {
        double outside = (1 / GasHeatTransfer) + (CoatingThickness / CoatingConductivity);
        double inside = (WallThickness / WallConductivity) + (1 / CoolantHeatTransfer);
        return CoolantTemperature + ((GasTemperature - CoolantTemperature) * inside / (outside + inside));
    }

    public static void Run()
    {
        var blade = new TurbineBlade();
        Show.Text(blade.MomentsOfTemperature());
        Show.Text(blade.HistogramOfTemperature());
        Show.Text(blade.QuantilesOfTemperature());

        // Had each sample been a long simulation, a few hundred would have to do, for any statistic.
        SampleSet few = blade.DrawSamples(new() { Samples = 500 });
        Show.Text($"Interquartile range, by the bootstrap: {few.Bootstrap(nameof(Temperature), InterquartileRange)}");

        Show.Text(blade.SensitivityOfTemperature(new() { AbsoluteError = 0.003 }));
    }

    private static double InterquartileRange(ReadOnlySpan<double> values)
    {
        double[] sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4];
    }
}

namespace McDsl.Samples;

/// <summary>The flow of water through a borehole between two aquifers, in cubic metres a year.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Borehole
{
    public const double Exact = 73.73894;

    [Normal(0.1, 0.0161812)] public double Radius { get; set; }
    [LogNormal(7.71, 1.0056)] public double InfluenceRadius { get; set; }
    [Uniform(63070, 115600)] public double UpperTransmissivity { get; set; }
    [Uniform(990, 1110)] public double UpperHead { get; set; }
    [Uniform(63.1, 116)] public double LowerTransmissivity { get; set; }
    [Uniform(700, 820)] public double LowerHead { get; set; }
    [Uniform(1120, 1680)] public double Length { get; set; }
    [Uniform(9855, 12045)] public double Conductivity { get; set; }

    [Mean]
    public double Flow()
    {
        double logRatio = Math.Log(InfluenceRadius / Radius);
        double wall = 2 * Length * UpperTransmissivity / (logRatio * Radius * Radius * Conductivity);
        double resistance = logRatio * (1 + wall + UpperTransmissivity / LowerTransmissivity);
        return 2 * Math.PI * UpperTransmissivity * (UpperHead - LowerHead) / resistance;
    }
}

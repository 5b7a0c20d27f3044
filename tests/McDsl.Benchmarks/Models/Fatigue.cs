namespace McDsl.Benchmarks;

/// <summary>Branches and powers: the damage from one load cycle, on a curve with three regimes.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Fatigue
{
    [LogNormal(4.5, 0.4)] public double Stress { get; set; }
    [Normal(3, 0.1)] public double Exponent { get; set; }
    [Exponential(2)] public double Corrosion { get; set; }

    [Mean]
    public double Damage()
    {
        double stress = Stress * (1 + 0.1 * Math.Pow(Corrosion, 0.7));
        return stress switch
        {
            < 50 => 0,
            < 100 => Math.Pow(stress / 100, Exponent + 2),
            _ => Math.Pow(stress / 100, Exponent),
        };
    }
}

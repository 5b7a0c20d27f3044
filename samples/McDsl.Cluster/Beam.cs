namespace McDsl.Samples;

/// <summary>A steel cantilever with a load at its tip.</summary>
[MonteCarlo]
public partial class Beam
{
    private const double Length = 2, Inertia = 4e-6;

    /// <summary>The most that the tip may sink, in metres.</summary>
    public double Limit { get; init; } = 0.06;

    [Normal(2.1e11, 1e10)] public double Stiffness { get; set; }
    [LogNormal(Mean = 8000, StandardDeviation = 1200)] public double Load { get; set; }

    [Mean, Quantiles(0.5, 0.99)]
    public double Deflection() => Load * Length * Length * Length / (3 * Stiffness * Inertia);

    [Probability]
    public bool Failure() => Deflection() > Limit;
}

namespace McDsl.Samples;

/// <summary>A cantilever under a random load, which bends too far about once in a billion times.</summary>
[MonteCarlo]
public partial class Beam
{
    /// <summary>For the default limit, by quadrature of the load's tail over the stiffness.</summary>
    public const double Exact = 7.899479882e-10;

    public double Limit { get; init; } = 0.065;

    [Normal(2.1e11, 1e10)]
    public double Stiffness { get; set; }

    [LogNormal(Mean = 8000, StandardDeviation = 1200)]
    public double Load { get; set; }

    [Mean]
    public double Deflection() => Load * Math.Pow(2, 3) / (3 * Stiffness * 4e-6);

    [Probability, AutoBias]
    public bool Failure() => Deflection() > Limit;

    public static void Run()
    {
        var beam = new Beam();
        Estimate failure = beam.ProbabilityOfFailure();
        Show.Estimates(new("Mean deflection", beam.MeanOfDeflection()), new("Probability of failure", failure, Exact));
        Show.Text(failure.Modes);
    }
}

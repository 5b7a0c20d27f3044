using McDsl;

var beam = new Beam { Limit = 0.065 };
Console.WriteLine(beam.MeanOfDeflection());
Console.WriteLine(beam.ProbabilityOfFailure());

[MonteCarlo]
internal sealed partial class Beam
{
    public double Limit { get; init; }

    [Normal(2.1e11, 1e10)] public double Stiffness { get; set; }
    [LogNormal(Mean = 8000, StandardDeviation = 1200)] public double Load { get; set; }

    [Mean] public double Deflection() => Load * Math.Pow(2, 3) / (3 * Stiffness * 4e-6);

    [Probability, AutoBias] public bool Failure() => Deflection() > Limit;
}

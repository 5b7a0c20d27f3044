using static System.Math;

namespace McDsl.Validation;

/// <summary>
/// Structural-reliability problems as collected in OpenTURNS's otbenchmark, and Decoy, which is ours. Where a published
/// probability is off, the one here is from a closed form, quadrature or a long Monte Carlo run.
/// </summary>
[MonteCarlo, AutoBias]
internal sealed partial class PublicProblems
{
    [Normal(0, 1)] public double X1 { get; set; }
    [Normal(0, 1)] public double X2 { get; set; }
    [Normal(0, 1)] public double X3 { get; set; }
    [Normal(0, 1, Count = 10)] public double[] Ten { get; set; }
    [Normal(0, 1, Count = 100)] public double[] Hundred { get; set; }
    [Exponential(1, Count = 20)] public double[] Lives { get; set; }
    [Uniform(-1, 1)] public double U1 { get; set; }
    [Uniform(-1, 1)] public double U2 { get; set; }
    [LogNormal(Mean = 120, StandardDeviation = 12, Count = 4)] public double[] Moments { get; set; }
    [LogNormal(Mean = 50, StandardDeviation = 10)] public double Sway { get; set; }
    [LogNormal(Mean = 40, StandardDeviation = 8)] public double Weight { get; set; }
    [Normal(1.5, 1)] public double A { get; set; }
    [Normal(2.5, 1)] public double B { get; set; }
    [Normal(10, 0.5)] public double Capacity { get; set; }
    [Normal(4, 1)] public double R { get; set; }
    [Normal(2, 1)] public double S { get; set; }
    [LogNormal(Mean = 300, StandardDeviation = 30)] public double Strength { get; set; }
    [Normal(75000, 5000)] public double Force { get; set; }

    public static Problem[] All()
    {
        var model = new PublicProblems();
        return
        [
            new("RP8", 6, 0.0007897927545597477, model.ProbabilityOfRP8),
            new("RP22", 2, 0.004207305511299618, model.ProbabilityOfRP22),
            new("RP31", 2, 0.003226681209587691, model.ProbabilityOfRP31),
            new("RP33", 3, 0.002575598, model.ProbabilityOfRP33),
            new("RP53", 2, 0.03132049, model.ProbabilityOfRP53),
            new("RP54", 20, 0.0009906031, model.ProbabilityOfRP54),
            new("RP55", 2, 0.5600144282863704, model.ProbabilityOfRP55),
            new("RP63", 100, 0.0003769436, model.ProbabilityOfRP63),
            new("RP77", 3, 2.690844e-07, model.ProbabilityOfRP77),
            new("RP107", 10, 2.866516e-07, model.ProbabilityOfRP107),
            new("FourBranch", 2, 0.0022227950661944398, model.ProbabilityOfFourBranch),
            new("RS", 2, 0.07864960352514257, model.ProbabilityOfRS),
            new("AxialBeam", 2, 0.02919819462483095, model.ProbabilityOfAxialBeam),
            new("Decoy", 2, 1.3364738324942262e-05, model.ProbabilityOfDecoy),
        ];
    }

    [Probability]
    public bool RP8() => Moments[0] + (2 * Moments[1]) + (2 * Moments[2]) + Moments[3] - (5 * Sway) - (5 * Weight) < 0;

    [Probability] public bool RP22() => 2.5 - ((X1 + X2) / Sqrt(2)) + (0.1 * Pow(X1 - X2, 2)) < 0;

    [Probability] public bool RP31() => 2 - X2 + (256 * Pow(X1, 4)) < 0;

    [Probability] public bool RP33() => Min((3 * Sqrt(3)) - X1 - X2 - X3, 3 - X3) < 0;

    [Probability] public bool RP53() => Sin(2.5 * A) + 2 - (((A * A) + 4) * (B - 1) / 20) < 0;

    [Probability] public bool RP54() => Sums.Of(Lives) - 8.951 < 0;

    [Probability]
    public bool RP55()
    {
        double gap = U1 - U2, bowl = 0.2 + (0.6 * Pow(gap, 4)), edge = (5 / Sqrt(2)) - 2.2;
        return Min(Min(bowl - (gap / Sqrt(2)), bowl + (gap / Sqrt(2))), Min(edge + gap, edge - gap)) < 0;
    }

    [Probability]
    public bool RP63() => (0.1 * (Sums.OfSquares(Hundred) - (Hundred[0] * Hundred[0]))) - 4.5 - Hundred[0] < 0;

    [Probability] public bool RP77() => (R <= 5 ? Capacity - X2 - R : R - X2) < 0;

    [Probability] public bool RP107() => (5 * Sqrt(10)) - Sums.Of(Ten) < 0;

    [Probability]
    public bool FourBranch()
    {
        double bowl = 3 + (0.1 * Pow(X1 - X2, 2)), along = (X1 + X2) / Sqrt(2);
        return Min(Min(bowl - along, bowl + along), Min(X1 - X2 + (7 / Sqrt(2)), X2 - X1 + (7 / Sqrt(2)))) < 0;
    }

    [Probability] public bool RS() => R < S;

    [Probability] public bool AxialBeam() => Strength < Force / (100 * PI);

    [Probability] public bool Decoy() => Min(X1 <= 3 ? 1.5 - (0.05 * X1) : 4.2 - X1, 0.15 * (5.5 - X2)) < 0;
}

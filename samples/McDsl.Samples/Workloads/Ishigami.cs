namespace McDsl.Samples;

/// <summary>The usual test of a sensitivity method (Ishigami and Homma, 1990): X3 acts only together with X1.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Ishigami
{
    [Uniform(-Math.PI, Math.PI)] public double X1 { get; set; }
    [Uniform(-Math.PI, Math.PI)] public double X2 { get; set; }
    [Uniform(-Math.PI, Math.PI)] public double X3 { get; set; }

    [Sensitivity, VaryAllButOne]
    public double Response()
    {
        double wave = Math.Sin(X2), square = X3 * X3;
        return (Math.Sin(X1) * (1 + (0.1 * square * square))) + (7 * wave * wave);
    }

    [Sensitivity(Order = 2)]
    public double Paired() => Response();
}

namespace McDsl.Samples;

/// <summary>The integral of e^u from 0 to 1.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class ExponentialIntegral
{
    public const double Exact = Math.E - 1;

    [Uniform(0, 1)]
    public double U { get; set; }

    [Mean]
    public double Height() => Math.Exp(U);
}

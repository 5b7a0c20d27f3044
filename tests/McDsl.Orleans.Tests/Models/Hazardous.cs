namespace McDsl.Tests;

/// <summary>Compares a NaN, overflows or never ends, at a share of its samples.</summary>
[MonteCarlo]
internal sealed partial class Hazardous
{
    public double Share { get; init; }

    [Uniform(0, 1)] public double U { get; set; }

    [Probability] public bool Low() => Math.Sqrt(U - Share) < 0.3;

    [Mean, Quantiles(0.5)]
    public double Claims() => (U < Share ? 50_000 : 1) * 50_000;

    [Mean]
    public double Years()
    {
        double value = 1, years = 0;
        while (value < 2)
        {
            value *= U < Share ? 1 : 1.1 + U;
            years++;
        }

        return years;
    }
}

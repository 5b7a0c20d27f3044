namespace McDsl.Validation.BlindSpots;

/// <summary>
/// Outputs whose error bars a run can get wrong by missing something, and ordinary ones that look like them. In each of
/// the first kind, a loss of 2,000 has the probability <see cref="P"/>.
/// </summary>
internal abstract class Traps
{
    public const double Loss = 2000;

    public double P { get; set; } = 0.01;

    public double Spread { get; set; } = 1;

    public Distribution Law { get; set; } = Distribution.Normal(0, 1);

    public double EachOfTwo => Math.Sqrt(P);

    public double EachOfTwenty => P / 20;

    public Distribution Causes => field ??= Distribution.Categorical([0.6, P, 0.4 - P]);

    public Distribution Shocks =>
        field ??= Distribution.Mixture((1 - P, Distribution.Normal(0, 1)), (P, Distribution.Normal(Loss, 1)));

    [Normal(100, 5)] public double Running { get; set; }
    [Bernoulli(nameof(P))] public bool Down { get; set; }
    [Poisson(nameof(P))] public int Claims { get; set; }
    [Distribution(nameof(Causes))] public int Cause { get; set; }
    [Distribution(nameof(Shocks))] public double Shock { get; set; }
    [Bernoulli(nameof(EachOfTwo))] public bool Pump { get; set; }
    [Bernoulli(nameof(EachOfTwo))] public bool Spare { get; set; }
    [Uniform(0, 1)] public double U { get; set; }
    [Distribution(nameof(Law))] public double X { get; set; }
    [Bernoulli(nameof(EachOfTwenty), Count = 20)] public bool[] Parts { get; set; }

    [Mean, Moments, Sensitivity]
    public double Outage() => Running + (Down ? Loss : 0);

    [Mean] public double Count() => Running + (Loss * Claims);

    [Mean] public double Category() => Running + (Cause == 1 ? Loss : 0);

    [Mean] public double Mixture() => Running + Shock;

    [Mean]
    public double Array()
    {
        double total = Running;
        foreach (bool failed in Parts)
        {
            total += failed ? Loss : 0;
        }

        return total;
    }

    [Mean] public double Threshold() => Running + (U < P ? Loss : 0);

    [Mean] public double Both() => Running + (Pump && Spare ? Loss : 0);

    [Mean] public double Alone() => X;

    [Sensitivity] public double Added() => X + (Spread * (Running - 100) / 5);

    [Mean] public double Arc() => 1 / Math.Sqrt(1 - (U * U));

    [Mean] public double Product() => Running * X * (1 + U);

    [Mean] public double Bounded() => Math.Atan(X) + U;

    [Mean] public double Slight() => Running + (Down ? 1 : 0);
}

[MonteCarlo]
internal sealed partial class PlainTraps : Traps;

[MonteCarlo, Antithetic]
internal sealed partial class PairedTraps : Traps;

[MonteCarlo, Stratified(nameof(Running), Strata = 16)]
internal sealed partial class StrataTraps : Traps;

[MonteCarlo, MomentMatching]
internal sealed partial class MatchedTraps : Traps;

[MonteCarlo, LatinHypercube]
internal sealed partial class LatinTraps : Traps;

[MonteCarlo, QuasiRandom]
internal sealed partial class SobolTraps : Traps;

// The scalar path stands for code that cannot be probed.
[MonteCarlo(Vectorize = Vectorize.Never)]
internal sealed partial class PlainScalarTraps : Traps;

[MonteCarlo(Vectorize = Vectorize.Never), LatinHypercube]
internal sealed partial class LatinScalarTraps : Traps;

[MonteCarlo(Vectorize = Vectorize.Never), QuasiRandom]
internal sealed partial class SobolScalarTraps : Traps;

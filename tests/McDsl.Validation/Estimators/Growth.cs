namespace McDsl.Validation.Estimators;

/// <summary>
/// A log-normal output of two inputs, whose every figure has a closed form. Subclasses choose a design.
/// </summary>
[MonteCarlo]
internal partial class Growth
{
    public const double First = 0.16, Second = 0.12, Sigma = 0.2;

    [Normal(0, 1)] public double A { get; set; }

    [Normal(0, 1)] public double B { get; set; }

    [Moments, Quantiles(0.1, 0.5, 0.99), Histogram(Bins = 10, Min = 0.7, Max = 1.7), Covariance(nameof(A))]
    public double Y() => Math.Exp((First * A) + (Second * B));
}

[MonteCarlo, Shift(nameof(A), 0.5)]
internal sealed partial class ShiftedGrowth : Growth;

[MonteCarlo, Antithetic]
internal sealed partial class AntitheticGrowth : Growth;

[MonteCarlo, Stratified(nameof(A))]
internal sealed partial class StratifiedGrowth : Growth;

[MonteCarlo, LatinHypercube]
internal sealed partial class HypercubeGrowth : Growth;

[MonteCarlo, QuasiRandom]
internal sealed partial class SobolGrowth : Growth;

[MonteCarlo, MomentMatching]
internal sealed partial class MatchedGrowth : Growth;

[MonteCarlo, QuasiRandom, Shift(nameof(A), 0.5)]
internal sealed partial class ShiftedSobolGrowth : Growth;

/// <summary>The one-in-a-million quantiles of a sum of two normal inputs.</summary>
[MonteCarlo]
internal sealed partial class FarTails
{
    [Normal(0, 1)] public double A { get; set; }

    [Normal(0, 1)] public double B { get; set; }

    [Quantiles(1 - 1e-6), Shift(nameof(A), 3.8), Shift(nameof(B), 2.85)]
    public double High() => (0.8 * A) + (0.6 * B);

    [Quantiles(1e-6), Shift(nameof(A), -3.8), Shift(nameof(B), -2.85)]
    public double Low() => High();
}

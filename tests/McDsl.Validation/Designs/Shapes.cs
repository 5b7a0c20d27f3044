using MathNet.Numerics.Distributions;

namespace McDsl.Validation;

/// <summary>Outputs of every shape that is hard for some method, each with a mean in closed form.</summary>
internal abstract class Shapes
{
    [Uniform(0, 1)] public double U { get; set; }
    [Normal(0, 1)] public double X { get; set; }
    [Exponential(1)] public double E { get; set; }

    /// <summary>
    /// Each output's name, its true mean, and whether its intervals are expected to hold without a warning.
    /// </summary>
    public static (string Name, double Exact, bool IsRegular)[] All { get; } =
    [
        (nameof(Smooth), ((Math.E - 1) * Math.Exp(0.045)) + 0.5, true),
        (nameof(Kinked), 0.25 - Normal.CDF(0, 1, -1) + (Normal.PDF(0, 1, 1) / 2), true),
        (nameof(Discontinuous), CdfIntegral(-0.5) - CdfIntegral(-1.5), true),
        (nameof(Skewed), Math.Exp(0.18), true),
        (nameof(Curve), Math.E - 1, false),
        (nameof(Step), 1 / Math.PI, false),
        (nameof(FewHits), CdfIntegral(-3) - CdfIntegral(-4), false),
        (nameof(HeavyTail), Math.Exp(2), false),
    ];

    [Mean] public double Smooth() => Math.Exp(U + (0.3 * X)) + (U * E);

    [Mean] public double Kinked() => Math.Max(X + U - 1, 0);

    [Probability] public bool Discontinuous() => X + U > 1.5;

    [Mean] public double Skewed() => Math.Exp(0.6 * X) * E;

    [Mean] public double Curve() => Math.Exp(U);

    [Probability] public bool Step() => U < 1 / Math.PI;

    [Probability] public bool FewHits() => X + U > 4;

    [Mean] public double HeavyTail() => Math.Exp(2 * X) * E;

    public double Sum() => X + U;

    private static double CdfIntegral(double a) => (a * Normal.CDF(0, 1, a)) + Normal.PDF(0, 1, a);
}

[MonteCarlo]
internal sealed partial class Plain : Shapes;

[MonteCarlo, Antithetic]
internal sealed partial class Paired : Shapes;

[MonteCarlo, Stratified(nameof(X))]
internal sealed partial class Strata : Shapes;

[MonteCarlo, Stratified(nameof(X), Strata = 16), Stratified(nameof(U), Strata = 8)]
internal sealed partial class Grid : Shapes;

[MonteCarlo, LatinHypercube]
internal sealed partial class Latin : Shapes;

[MonteCarlo, QuasiRandom]
internal sealed partial class Sobol : Shapes;

[MonteCarlo, MomentMatching]
internal sealed partial class Matched : Shapes;

[MonteCarlo, ControlVariate(nameof(Sum), 0.5), ControlVariate(nameof(E), 1)]
internal sealed partial class Controlled : Shapes;

[MonteCarlo, Shift(nameof(X), 0.5)]
internal sealed partial class Shifted : Shapes;

[MonteCarlo, Stratified(nameof(X)), Antithetic]
internal sealed partial class StrataPaired : Shapes;

[MonteCarlo, Stratified(nameof(X)), ControlVariate(nameof(Sum), 0.5)]
internal sealed partial class StrataControlled : Shapes;

[MonteCarlo, Stratified(nameof(X)), Shift(nameof(X), 0.5)]
internal sealed partial class StrataShifted : Shapes;

[MonteCarlo, LatinHypercube, Antithetic]
internal sealed partial class LatinPaired : Shapes;

[MonteCarlo, LatinHypercube, Stratified(nameof(X), Strata = 4), Stratified(nameof(U), Strata = 4)]
internal sealed partial class LatinGrid : Shapes;

[MonteCarlo, LatinHypercube, ControlVariate(nameof(Sum), 0.5)]
internal sealed partial class LatinControlled : Shapes;

[MonteCarlo, LatinHypercube, Shift(nameof(X), 0.5)]
internal sealed partial class LatinShifted : Shapes;

[MonteCarlo, QuasiRandom, Antithetic]
internal sealed partial class SobolPaired : Shapes;

[MonteCarlo, QuasiRandom, ControlVariate(nameof(Sum), 0.5)]
internal sealed partial class SobolControlled : Shapes;

[MonteCarlo, QuasiRandom, Shift(nameof(X), 0.5)]
internal sealed partial class SobolShifted : Shapes;

[MonteCarlo, MomentMatching, Antithetic]
internal sealed partial class MatchedPaired : Shapes;

[MonteCarlo, MomentMatching, ControlVariate(nameof(Sum), 0.5)]
internal sealed partial class MatchedControlled : Shapes;

[MonteCarlo, MomentMatching, Shift(nameof(X), 0.5)]
internal sealed partial class MatchedShifted : Shapes;

[MonteCarlo, Antithetic, ControlVariate(nameof(Sum), 0.5), ControlVariate(nameof(E), 1), Shift(nameof(X), 0.5)]
internal sealed partial class PairedControlledShifted : Shapes;

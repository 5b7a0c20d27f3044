namespace McDsl.Tests.Estimators;

/// <summary>An output with any law, moved and stretched.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class AnyLaw(Distribution law)
{
    public Distribution Law => law;

    public double Offset { get; init; }

    public double Factor { get; init; } = 1;

    public double Cap { get; init; } = double.PositiveInfinity;

    /// <summary>The output is NaN for a draw below this.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    public double[] Levels { get; init; } = [0.01, 0.5, 0.9];

    public int Bins { get; init; } = 50;

    [Distribution(nameof(Law))] public double X { get; set; }

    [Mean, Moments(Order = 6), Quantiles(nameof(Levels)), Histogram(Bins = nameof(Bins))]
    public double Y() => X < Floor ? double.NaN : Offset + (Factor * Math.Min(X, Cap));

    public static AnyLaw Normal => new(Distribution.Normal(0, 1));
}

/// <summary>A standard normal output, drawn from a shifted law.</summary>
[MonteCarlo(Vectorize = Vectorize.Required), Shift(nameof(X), nameof(By))]
public partial class ShiftedNormal
{
    public double By { get; init; }

    public double Level { get; init; } = 0.5;

    public double Offset { get; init; }

    public double Floor { get; init; } = double.NegativeInfinity;

    [Normal(0, 1)] public double X { get; set; }

    [Moments, Quantiles(nameof(Level)), Histogram]
    public double Y() => X < Floor ? double.NaN : X + Offset;

    [Moments]
    public bool Beyond() => X > 5;
}

/// <summary>A standard normal output of two inputs. Each subclass samples it in another way.</summary>
[MonteCarlo]
public partial class Blend
{
    [Normal(0, 1)] public double A { get; set; }

    [Normal(0, 1)] public double B { get; set; }

    [Moments, Quantiles(0.25, 0.9), Histogram(Bins = 8, Min = -2, Max = 2), Covariance, Sensitivity, VaryAllButOne]
    public double Y() => (0.8 * A) + (0.6 * B);

    public static Blend Named(string design) => design switch
    {
        "plain" => new Blend(),
        "shifted" => new ShiftedBlend(),
        "antithetic" => new AntitheticBlend(),
        "stratified" => new StratifiedBlend(),
        "stratified pairs" => new StratifiedPairsBlend(),
        "hypercube" => new HypercubeBlend(),
        "sobol" => new SobolBlend(),
        "shifted sobol" => new ShiftedSobolBlend(),
        _ => new MatchedBlend(),
    };

    public static TheoryData<string> Designs =>
    [
        "plain", "shifted", "antithetic", "stratified", "stratified pairs", "hypercube", "sobol", "shifted sobol",
        "matched",
    ];
}

[MonteCarlo, Shift(nameof(A), 0.3)]
public partial class ShiftedBlend : Blend;

[MonteCarlo, Antithetic]
public partial class AntitheticBlend : Blend;

[MonteCarlo, Stratified(nameof(A), Strata = 24)]
public partial class StratifiedBlend : Blend;

[MonteCarlo, Stratified(nameof(A), Strata = 8), Antithetic]
public partial class StratifiedPairsBlend : Blend;

[MonteCarlo, LatinHypercube]
public partial class HypercubeBlend : Blend;

[MonteCarlo, QuasiRandom]
public partial class SobolBlend : Blend;

[MonteCarlo, QuasiRandom, Shift(nameof(A), 0.3)]
public partial class ShiftedSobolBlend : Blend;

[MonteCarlo, MomentMatching]
public partial class MatchedBlend : Blend;

[MonteCarlo]
public partial class Constant
{
    [Normal(0, 1)] public double X { get; set; }

    [Moments, Quantiles, Histogram, Covariance, Sensitivity, VaryAllButOne]
    public double Fixed() => 2.5;

    [Moments, Quantiles, Histogram, Covariance, Sensitivity, VaryAllButOne]
    public double Flat() => X > 100 ? 0 : 2.5;
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Ishigami
{
    public static readonly double[] Mains = [0.313905, 0.442411, 0], Totals = [0.557589, 0.442411, 0.243684];

    public double Offset { get; init; }

    [Uniform(-Math.PI, Math.PI)] public double X1 { get; set; }

    [Uniform(-Math.PI, Math.PI)] public double X2 { get; set; }

    [Uniform(-Math.PI, Math.PI)] public double X3 { get; set; }

    [Normal(0, 1)] public double Idle { get; set; }

    [Sensitivity, VaryAllButOne]
    public double Y() => Offset + (Math.Sin(X1) * (1 + (0.1 * X3 * X3 * X3 * X3))) + (7 * Math.Sin(X2) * Math.Sin(X2));

    [Sensitivity(Order = 3)]
    public double Deep() => Y();
}

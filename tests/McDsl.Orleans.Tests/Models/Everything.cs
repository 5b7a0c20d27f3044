namespace McDsl.Tests;

/// <summary>Every estimator, and every way to sample.</summary>
[MonteCarlo]
internal sealed partial class Everything
{
    public double Spread { get; init; } = 1;

    [Normal(0, nameof(Spread))] public double X { get; set; }
    [Uniform(0, 1)] public double U { get; set; }
    [Gamma(2, 1, Count = 3)] public double[] Parts { get; set; }

    [Mean, Moments, Quantiles(0.1, 0.99), Histogram]
    public double Plain() => X + (U * U);

    [Integral(nameof(U))] public double Area() => Math.Exp(U);

    [Probability, Shift(nameof(X), 3)] public bool Shifted() => Plain() > 4;

    [Quantiles(0.999), Scale(nameof(X), 2)] public double Scaled() => Plain();

    [Mean, QuasiRandom] public double Sobol() => Plain() + Parts[2];

    [Mean, Quantiles(0.5), LatinHypercube, Antithetic] public double Latin() => Plain();

    [Mean, Stratified(nameof(X), Strata = 10), ControlVariate(nameof(U), 0.5)] public double Strata() => Plain();

    [Mean, MomentMatching] public double Matched() => Plain();

    [Covariance(nameof(X), nameof(Plain)), Sensitivity(Order = 2), VaryAllButOne]
    public double Mixed() => Plain() + (X * Parts[0]);

    [Probability, AutoBias] public bool Rare() => X + U > 8 || Parts[1] > 18;

    [Mean, Histogram, Posterior(nameof(LogLikelihood))] public double Weighted() => Plain();

    [Mean, Quantiles(0.9), Posterior(nameof(LogLikelihood)), Metropolis] public double Chained() => Plain();

    private double LogLikelihood() => -2 * (X - U - 1) * (X - U - 1);
}

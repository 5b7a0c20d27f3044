namespace McDsl.Plotting.Tests;

[MonteCarlo]
public partial class Square
{
    [Uniform(0, 1)] public double X { get; set; }
    [Uniform(0, 1)] public double Y { get; set; }

    [Mean, Moments(Order = 5), Quantiles(0.5, 0.999), Histogram, Covariance(nameof(X)), Sensitivity, VaryAllButOne]
    public double Sum() => X + Y;

    [Histogram, Mean, Sensitivity]
    public double Constant() => 3.5;

    [Histogram(Bins = 1)]
    public double OneBin() => X;

    [Histogram(Bins = 500)]
    public double Heavy() => 1 / (X * X);

    [Histogram(Min = 5, Max = 6)]
    public double Elsewhere() => X;

    [Probability]
    public bool Rare() => X < 0.005;

    [Probability]
    public bool Common() => X < 0.4 || (X > 0.98 && Y > 0.98);

    [Mean, Stratified(nameof(X), Strata = 500)]
    public double Layered() => X + Y;
}

/// <summary>Half of its draws have weight 0, and the squares of its output overflow.</summary>
[MonteCarlo, Shift(nameof(U), 0.5)]
public partial class HalfMissed
{
    [Uniform(0, 1)] public double U { get; set; }

    [Mean]
    public double Huge() => 1e200 * U;
}

/// <summary>Draws X from a law that is shifted to the event, and Y half of the time where it cannot be.</summary>
[MonteCarlo, Shift(nameof(X), 4), Shift(nameof(Y), 0.5)]
public partial class Shifted
{
    [Normal(0, 1)] public double X { get; set; }
    [Uniform(0, 1)] public double Y { get; set; }

    [Probability]
    public bool Fails() => X > 4 && Y >= 0;
}

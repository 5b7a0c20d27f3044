namespace McDsl.Tests.Dependence;

[MonteCarlo]
[Correlation(nameof(Wind), nameof(Wave), 0.7)]
public partial class Platform
{
    [Weibull(2, 11)] public double Wind { get; set; }
    [LogNormal(0.8, 0.4)] public double Wave { get; set; }

    [Probability]
    public bool Rough => Wind > 9.158 && Wave > 2.2255;
}

[MonteCarlo]
public partial class Portfolio
{
    public double[] Means { get; init; } = [0.05, 0.02];
    public double[,] Covariances { get; init; } = { { 0.04, -0.006 }, { -0.006, 0.01 } };

    [MultivariateNormal(nameof(Means), nameof(Covariances))]
    public double[] Returns { get; set; } = [];

    [Probability]
    public bool Loses => 0.6 * Returns[0] + 0.4 * Returns[1] < 0;
}

public class DependenceExamples
{
    // Both limits are medians, so Sheppard's formula applies.
    [Fact]
    public void WindAndWaveRiseTogether() =>
        Check.Near(0.25 + (Math.Asin(0.7) / (2 * Math.PI)), new Platform().ProbabilityOfRough(), 0.0016);

    [Fact]
    public void ThePortfolioIsNormal() => Check.Near(
        MathNet.Numerics.Distributions.Normal.CDF(0.038, Math.Sqrt(0.01312), 0), new Portfolio().ProbabilityOfLoses(),
            0.0016);
}

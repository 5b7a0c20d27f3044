namespace McDsl.Validation.Posteriors;

[MonteCarlo]
internal partial class Normal : PosteriorCase
{
    [Normal(0, 2)] public double X { get; set; }

    public override Distribution Exact => Updated(2, 1.5, 0.3);

    public override double LogLikelihood() => -1e6 - (0.5 * Square((X - 1.5) / 0.3));

    public override double Y() => X;
}

/// <summary>17 successes in 60 trials.</summary>
[MonteCarlo]
internal partial class BetaBinomial : PosteriorCase
{
    [Beta(2, 3)] public double P { get; set; }

    public override Distribution Exact => Distribution.Beta(19, 46);

    public override double LogLikelihood() => (17 * Math.Log(P)) + (43 * Math.Log(1 - P));

    public override double Y() => P;
}

/// <summary>31 events in 8 periods.</summary>
[MonteCarlo]
internal partial class GammaPoisson : PosteriorCase
{
    [Gamma(2, 0.5)] public double Rate { get; set; }

    public override Distribution Exact => Distribution.Gamma(33, 8.5);

    public override double LogLikelihood() => (31 * Math.Log(Rate)) - (8 * Rate);

    public override double Y() => Rate;
}

/// <summary>10,000 times narrower than the prior.</summary>
[MonteCarlo]
internal partial class Narrow : PosteriorCase
{
    [Normal(0, 100)] public double X { get; set; }

    public override Distribution Exact => Updated(100, 37, 0.01);

    public override bool IsRegular => this is NarrowChains;

    public override double LogLikelihood() => -0.5 * Square((X - 37) / 0.01);

    public override double Y() => X;
}

/// <summary>Almost 50 prior deviations away.</summary>
[MonteCarlo]
internal partial class Far : PosteriorCase
{
    [Normal(0, 1)] public double X { get; set; }

    public override Distribution Exact => Updated(1, 50, 0.2);

    public override bool IsRegular => GetType() != typeof(Far);

    public override double LogLikelihood() => -0.5 * Square((X - 50) / 0.2);

    public override double Y() => X;
}

/// <summary>The likelihood rules out all but 0.13 % of the prior.</summary>
[MonteCarlo]
internal partial class Sliver : PosteriorCase
{
    [Normal(0, 1)] public double X { get; set; }

    public override Distribution Exact => Distribution.Normal(0, 1).Truncate(3, double.PositiveInfinity);

    public override bool IsRegular => this is SliverChains;

    public override double LogLikelihood() => X > 3 ? 0 : double.NegativeInfinity;

    public override double Y() => X;
}

/// <summary>The prior has e^-2000 of its mass as far out as the posterior.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class FarGammaChains : PosteriorCase
{
    [Exponential(1)] public double Rate { get; set; }

    public override Distribution Exact => Distribution.Gamma(22_001, 11);

    public override double LogLikelihood() => (22_000 * Math.Log(Rate)) - (10 * Rate);

    public override double Y() => Rate;
}

/// <summary>Half of this prior is below 1e-300.</summary>
[MonteCarlo, Metropolis]
internal sealed partial class VagueGammaChains : PosteriorCase
{
    [Gamma(0.001, 0.001)] public double Rate { get; set; }

    public override Distribution Exact => Distribution.Gamma(31.001, 8.001);

    public override double LogLikelihood() => (31 * Math.Log(Rate)) - (8 * Rate);

    public override double Y() => Rate;
}

/// <summary>Correlated inputs, of which the other is observed.</summary>
[MonteCarlo, Metropolis, Correlation(nameof(A), nameof(B), 0.8)]
internal sealed partial class CopulaChains : PosteriorCase
{
    [LogNormal(0, 1)] public double A { get; set; }
    [LogNormal(0, 0.5)] public double B { get; set; }

    // The first score has mean 2 / 1.01 and variance 0.01 / 1.01.
    public override Distribution Exact => Distribution.LogNormal(0.8 / 1.01, 0.5 * Math.Sqrt(0.36 + (0.0064 / 1.01)));

    public override double LogLikelihood() => -0.5 * Square((Math.Log(A) - 2) / 0.1);

    public override double Y() => B;
}

[MonteCarlo, QuasiRandom] internal sealed partial class NormalSobol : Normal;

[MonteCarlo, Antithetic] internal sealed partial class BetaBinomialAntithetic : BetaBinomial;

[MonteCarlo, Stratified(nameof(Rate))] internal sealed partial class GammaPoissonStrata : GammaPoisson;

[MonteCarlo, Shift(nameof(X), 48)] internal sealed partial class FarShifted : Far;

[MonteCarlo, Metropolis] internal sealed partial class NormalChains : Normal;

[MonteCarlo, Metropolis] internal sealed partial class BetaBinomialChains : BetaBinomial;

[MonteCarlo, Metropolis] internal sealed partial class GammaPoissonChains : GammaPoisson;

[MonteCarlo, Metropolis] internal sealed partial class NarrowChains : Narrow;

[MonteCarlo, Metropolis] internal sealed partial class FarChains : Far;

[MonteCarlo, Metropolis] internal sealed partial class SliverChains : Sliver;

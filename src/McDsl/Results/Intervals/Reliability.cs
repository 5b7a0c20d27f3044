using McDsl.Numerics;

namespace McDsl.Results;

/// <summary>The rules by which every estimator lengthens an interval, or doubts it.</summary>
internal static class Reliability
{
    /// <summary>With fewer independent units, the spread is too little known.</summary>
    public const double FewestUnits = 30;

    /// <summary>With fewer samples in a region, or in effect, its interval is in doubt.</summary>
    public const double FewestHits = 20;

    /// <summary>By the Edgeworth expansion, a 95 % t interval loses about a quarter of this in coverage.</summary>
    public const double MostLopsidedness = 0.05;

    /// <summary>Above this, some twenty samples or fewer make up the variance.</summary>
    public const double MostConcentration = 0.05;

    /// <summary>How many samples could be expected in a region that none has fallen in.</summary>
    public static double MostUnseen(double confidence) => -ScalarMath.Log((1 - confidence) / 2);

    /// <summary>
    /// What lengthens the interval from skewed replicates. The Edgeworth expansion calls for a quantile that is
    /// 1.1 γ² / n longer, and few replicates show about a third of their γ² in just the runs that miss.
    /// </summary>
    public static double Widening(double squaredSkewness, double replicates) =>
        1 + (3 * Math.Min(squaredSkewness, 2) / replicates);

    /// <summary>Satterthwaite's rule: a variance that a few terms make up is known from those few.</summary>
    /// <param name="concentration">The sum of the terms' squared shares of the variance.</param>
    /// <param name="terms">Their number.</param>
    /// <param name="most">The degrees of freedom if all were alike.</param>
    public static double Freedom(double concentration, double terms, double most) =>
        concentration - (1 / terms) is > 0 and double excess ? Math.Min(most, Math.Max(1, 2 / excess)) : most;
}

using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>How the terms of a mean are spread, in the mean's unit. The default is for a shape not known.</summary>
internal readonly record struct TermShape(double Deviation, double Skewness, double Kurtosis)
{
    public bool IsKnown => Deviation > 0 && double.IsFinite(Kurtosis);

    /// <summary>How far apart two values would be that had this deviation and skewness.</summary>
    public double Step => Deviation * Math.Sqrt((Skewness * Skewness) + 4);

    /// <summary>
    /// How far the terms are from taking two values, by Pearson's inequality: 0 if they do, 0.2 if they are uniform,
    /// and 0.5 if they are normal or exponential.
    /// </summary>
    public double Continuity => (Kurtosis - (Skewness * Skewness) - 1) / ((Skewness * Skewness) + 4);

    /// <param name="terms">In units of 2 to the exponent.</param>
    /// <param name="exponent">Of the unit.</param>
    public static TermShape Of(in SampleMoments terms, int exponent) => new(
        Math.ScaleB(Math.Sqrt(terms.Variance), exponent),
        Math.CopySign(Math.Sqrt(terms.Count * terms.Lopsidedness), terms.Cubes),
        terms.Count * terms.Concentration);
}

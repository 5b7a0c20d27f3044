namespace McDsl.Designs;

/// <summary>The α and β of a <see cref="MomentTarget"/>.</summary>
internal readonly record struct MomentMove(double Shift, double Stretch);

/// <summary>Sums over a series of products of the d and g of a <see cref="MomentTarget"/>.</summary>
internal struct MomentSums
{
    public double D, DD, G, GD, GDD, GG, GGD, GGDD;

    public void Add(double d, double g)
    {
        double gd = g * d;
        (D, DD, G, GD) = (D + d, DD + (d * d), G + g, GD + gd);
        (GDD, GG, GGD, GGDD) = (GDD + (gd * d), GG + (g * g), GGD + (gd * g), GGDD + (gd * gd));
    }

    /// <summary>The least move that makes the mean of d zero and, if asked, that of its square one.</summary>
    public readonly MomentMove Solve(long count, bool matchesVariance)
    {
        // The mean gives α = p + qβ, and then the variance gives aβ² + 2bβ + c = 0.
        double p = -D / G, q = -GD / G;
        double a = GGDD + (q * ((2 * GGD) + (q * GG)));
        double b = GDD + (q * GD) + (p * (GGD + (q * GG)));
        double c = DD - count + (p * ((2 * GD) + (p * GG)));
        double discriminant = (b * b) - (a * c);
        double stretch = !matchesVariance ? 0 : discriminant > 0 ? -c / (b + Math.Sqrt(discriminant)) : -b / a;
        double shift = p + (q * stretch);
        return double.IsFinite(shift) && double.IsFinite(stretch) ? new(shift, stretch) : default;
    }
}

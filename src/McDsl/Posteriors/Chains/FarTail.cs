using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Carries an input's scores on where its law's tail would underflow, as for an exponential prior of mean 1 and data
/// near 1,000. Any rising map serves, provided that the score's density is then the law's times the map's slope. This
/// one is exact for an exponential tail, or for a power of the distance from a bound.
/// </summary>
/// <param name="Law">The input's.</param>
/// <param name="Edge">The score from which it applies, whose sign is the tail's.</param>
/// <param name="Origin">The value there.</param>
/// <param name="Length">How far the value moves while the density falls by e.</param>
/// <param name="Gap">How far the bound is, if any.</param>
internal sealed record FarTail(Distribution Law, double Edge, double Origin, double Length, double Gap)
{
    public const double Start = 30;

    // Bounds within which the tail's probability, its slope and its length are more than rounding.
    private const double LeastTail = 1e-300;
    private const double LeastLogSlope = 1e-9;
    private const double LeastRelativeLength = 1e-12;

    /// <summary>Returns null if the input needs none, or has no density to go by.</summary>
    public static FarTail? Of(Input input, int side)
    {
        Distribution law = input.Law;
        if (input.Joint is not null || law.IsFromNormal || !law.HasDensity || (law.HasAtoms && !law.IsInteger))
        {
            return null;
        }

        Span<double> values = stackalloc double[Lanes.Granule];
        values.Fill(side * Start);
        law.FromNormals(values);
        double origin = values[0], gap = Math.Abs((side < 0 ? law.Minimum : law.Maximum) - origin);

        // An integer's atom reaches past the starting score, and the next one begins where it ends.
        double tail = side < 0 ? law.Cdf(law.IsInteger ? origin - 1 : origin) : law.Survival(origin);
        double length = law.IsInteger
            ? 1 / Math.Max(LeastLogSlope, law.LogDensity(origin) - law.LogDensity(origin + side))
            : Repeatable.Exp(Repeatable.Log(tail) - law.LogDensity(origin));
        bool isResolved =
            tail > LeastTail && double.IsFinite(length) && length > LeastRelativeLength * Math.Abs(origin);
        return isResolved && gap > 0
            ? new(law, side * (law.IsInteger ? StandardNormal.UpperQuantile(tail) : Start), origin, length, gap)
            : null;
    }

    public bool Holds(double score) => score / Edge > 1;

    /// <summary>Sets the value, and returns the score's log density on the scale of −z² / 2.</summary>
    public double Place(double score, ref double value)
    {
        double reach = Length * (score - Edge) * (score + Edge) / 2, side = Math.Sign(Edge);
        bool nearsBound = double.IsFinite(Gap) && !Law.IsInteger;
        double decay = nearsBound ? -reach / Gap : 0;
        double placed = nearsBound
            ? (side < 0 ? Law.Minimum : Law.Maximum) - (side * Gap * Repeatable.Exp(decay))
            : Origin + (side * (Law.IsInteger ? Math.Ceiling(reach) : reach));
        double logDensity = Law.LogDensity(placed);
        if (!double.IsFinite(logDensity) || (nearsBound && (placed == Law.Minimum || placed == Law.Maximum)))
        {
            return double.NegativeInfinity;
        }

        value = placed;
        return logDensity + Repeatable.Log(Length * Math.Abs(score)) + decay + Special.LogSqrt2Pi;
    }
}

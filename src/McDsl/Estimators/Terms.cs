using McDsl.Simd;
using McDsl.Statistics;

namespace McDsl.Estimators;

/// <summary>
/// Turns a column of outputs into the terms of a mean, in units of a power of two. The unit keeps the fourth power of a
/// term within range, so a probability of 1e-300 and a mean of 1e300 both have a standard error.
/// </summary>
internal static class Terms
{
    /// <summary>The exponent of a column of zeros, which is below any other.</summary>
    public const int NoExponent = -(1 << 24);

    private const double Ln2 = 0.6931471805599453;
    private const double SafeMagnitude = 1e50;

    /// <summary>Multiplies values by their weights, in place, and returns the exponent of the unit.</summary>
    /// <param name="column">Has room for its values up to a whole granule.</param>
    /// <param name="count">The number of values.</param>
    /// <param name="logWeights">As long as the column.</param>
    public static int Weigh(Span<double> column, int count, ReadOnlySpan<double> logWeights)
    {
        column = column[..Lanes.RoundUp(count)];
        column[count..].Clear();
        double greatest = Lanes.Wide ? Vector512Weights.Greatest(column, logWeights)
            : VectorWeights.Greatest(column, logWeights);
        int exponent = (int)Math.Clamp(Math.Ceiling(greatest / Ln2), NoExponent / 2, -NoExponent / 2);
        if (Lanes.Wide)
        {
            Vector512Weights.Apply(column, logWeights, exponent * Ln2, column);
        }
        else
        {
            VectorWeights.Apply(column, logWeights, exponent * Ln2, column);
        }

        return exponent;
    }

    /// <summary>Takes the moments of terms, after moving them in place to a new unit if they are extreme.</summary>
    public static SampleMoments Measure(Span<double> terms, ref int exponent, out PowerSums sums)
    {
        SampleMoments moments = SampleMoments.Of(terms, out sums);
        if (sums.NonZero == 0)
        {
            exponent = NoExponent;
        }
        else if (sums.Magnitudes is not (> 1 / SafeMagnitude and < SafeMagnitude))
        {
            exponent += Normalize(terms);
            moments = SampleMoments.Of(terms, out sums);
        }

        return moments;
    }

    private static int Normalize(Span<double> terms)
    {
        double greatest = 0;
        foreach (double term in terms)
        {
            greatest = Math.Max(greatest, Math.Abs(term));
        }

        int exponent = Math.ILogB(greatest);
        foreach (ref double term in terms)
        {
            term = Math.ScaleB(term, -exponent);
        }

        return exponent;
    }
}

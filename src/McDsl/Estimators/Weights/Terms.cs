using System.Runtime.CompilerServices;
using McDsl.Numerics;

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
    [MethodImpl(Lanes.EachBlock)]
    public static int Weigh(Span<double> column, int count, ReadOnlySpan<double> logWeights)
    {
        column = column[..Lanes.RoundUp(count)];
        column[count..].Clear();
        double greatest = WeightedColumn.GreatestLog(column, logWeights);
        int exponent = (int)Math.Clamp(Math.Ceiling(greatest / Ln2), NoExponent / 2, -NoExponent / 2);
        WeightedColumn.Apply(column, logWeights, exponent * Ln2);
        return exponent;
    }

    /// <summary>Takes the moments of terms. If they are extreme, it first writes them in a new unit.</summary>
    /// <param name="terms">In units of 2 to the exponent.</param>
    /// <param name="rescaled">Where to write them, which may be in place.</param>
    /// <param name="exponent">Of the unit.</param>
    /// <param name="sums">What the moments come from.</param>
    [MethodImpl(Lanes.EachBlock)]
    public static SampleMoments Measure(
        ReadOnlySpan<double> terms, Span<double> rescaled, ref int exponent, out PowerSums sums)
    {
        SampleMoments moments = SampleMoments.Of(terms, out sums);
        if (sums.NonZero == 0)
        {
            exponent = NoExponent;
        }
        else if (sums.Magnitudes is not (> 1 / SafeMagnitude and < SafeMagnitude))
        {
            exponent += Normalize(terms, rescaled);
            moments = SampleMoments.Of(rescaled[..terms.Length], out sums);
        }

        return moments;
    }

    private static int Normalize(ReadOnlySpan<double> terms, Span<double> rescaled)
    {
        double greatest = 0;
        foreach (double term in terms)
        {
            greatest = Math.Max(greatest, Math.Abs(term));
        }

        int exponent = Math.ILogB(greatest);
        for (int i = 0; i < terms.Length; i++)
        {
            rescaled[i] = Math.ScaleB(terms[i], -exponent);
        }

        return exponent;
    }
}

using McDsl.Distributions;
using McDsl.Numerics;

namespace McDsl.Results;

/// <summary>Makes and reshapes the intervals of estimates.</summary>
internal static class Intervals
{
    // A subnormal number below this has fewer than four digits.
    private const double LeastWithDigits = 1e4 * double.Epsilon;

    // The two sides of an interval differ by less than this through rounding alone.
    private const double SameReach = 0.99;

    public static Estimate Around(this Estimate blank, double value, double error, double reach) =>
        blank with { Value = value, StandardError = error, Lower = value - reach, Upper = value + reach };

    public static Estimate Exactly(this Estimate blank, double value) => blank.Around(value, 0, 0);

    /// <summary>For a figure of which the samples say nothing.</summary>
    public static Estimate Unknown(this Estimate blank, double value = double.NaN) => blank with
    {
        Value = value,
        StandardError = double.PositiveInfinity,
        Lower = double.NegativeInfinity,
        Upper = double.PositiveInfinity,
    };

    public static Estimate Warn(this Estimate estimate, EstimateWarnings warnings) =>
        estimate with { Warnings = estimate.Warnings | warnings };

    /// <summary>The estimate of offset + factor × the figure.</summary>
    public static Estimate Affine(this Estimate estimate, double offset, double factor)
    {
        // A factor that has overflowed must leave 0 alone, and one that has underflowed an infinite end.
        double Times(double x) => x == 0 ? 0 : factor == 0 && double.IsInfinity(x) ? x : x * factor;
        (double one, double other) = (offset + Times(estimate.Lower), offset + Times(estimate.Upper));
        bool isLost = LeavesRange(estimate.Value, Times(estimate.Value), offset)
            || LeavesRange(estimate.HalfWidth, Times(estimate.HalfWidth), offset);
        return estimate.Warn(isLost ? EstimateWarnings.OutOfRange : 0) with
        {
            Value = offset + Times(estimate.Value),
            StandardError = Math.Abs(Times(estimate.StandardError)),
            Lower = factor < 0 ? other : one,
            Upper = factor < 0 ? one : other,
        };
    }

    /// <summary>Whether a change of unit has made a number overflow, or has lost its digits to underflow.</summary>
    public static bool LeavesRange(double before, double after, double offset = 0) => double.IsFinite(before)
        && (double.IsInfinity(offset + after) || (before != 0 && Math.Abs(offset) + Math.Abs(after) < LeastWithDigits));

    public static Estimate Widen(this Estimate estimate, double allowance) =>
        estimate with { Lower = estimate.Lower - allowance, Upper = estimate.Upper + allowance };

    /// <summary>Adds independent allowances to the reach of each end, in quadrature.</summary>
    public static Estimate Lengthen(this Estimate estimate, double below, double above)
    {
        static double Reach(double a, double b) => a < b ? Reach(b, a) : a * Math.Sqrt(1 + (b / a * (b / a)));
        return estimate with
        {
            Lower = below > 0 ? estimate.Value - Reach(estimate.Value - estimate.Lower, below) : estimate.Lower,
            Upper = above > 0 ? estimate.Value + Reach(estimate.Upper - estimate.Value, above) : estimate.Upper,
        };
    }

    public static Estimate Clamp(this Estimate estimate, double least, double most) => estimate with
    {
        Value = Math.Clamp(estimate.Value, least, most),
        Lower = Math.Clamp(estimate.Lower, least, most),
        Upper = Math.Clamp(estimate.Upper, least, most),
    };

    /// <summary>
    /// Makes the interval of a positive figure symmetric in its log, where such an estimate is less skewed.
    /// </summary>
    public static Estimate OnLogScale(this Estimate estimate)
    {
        if (estimate.Value is not (> 0 and <= double.MaxValue))
        {
            return estimate.Clamp(0, double.PositiveInfinity);
        }

        // An allowance on the upper side alone is for missed values, and is no sampling error to be scaled.
        double below = estimate.Value - estimate.Lower;
        double reach = below > SameReach * estimate.HalfWidth ? estimate.HalfWidth : below;
        double ratio = ScalarMath.Exp(reach / estimate.Value), allowance = estimate.HalfWidth - reach;
        return estimate with
        {
            Lower = estimate.Value / ratio,
            Upper = (estimate.Value * ratio) + (allowance > 0 ? allowance : 0),
        };
    }

    /// <summary>Makes the interval of a correlation symmetric in Fisher's z.</summary>
    public static Estimate OnFisherScale(this Estimate estimate, Trigonometry functions)
    {
        double r = estimate.Value, z = functions.Atanh(r), reach = estimate.HalfWidth / (1 - (r * r));
        (double lower, double upper) = (functions.Tanh(z - reach), functions.Tanh(z + reach));
        return Math.Abs(r) < 1
            ? estimate with { Lower = Math.Min(r, lower), Upper = Math.Max(r, upper) }
            : estimate.Clamp(-1, 1);
    }

    /// <summary>
    /// A figure that may well be 0 could never meet a relative error target. For that test it is moved to the size of
    /// what it is naturally compared with.
    /// </summary>
    public static Estimate OrIfNearZero(this Estimate estimate, double scale) =>
        Math.Abs(estimate.Value) > 2 * estimate.HalfWidth ? estimate : estimate.Affine(scale - estimate.Value, 1);

    /// <summary>
    /// Stands for figures of one kind, some of which may be 0: the largest, with the widest interval of any. So a
    /// relative error target is a share of the largest.
    /// </summary>
    public static Estimate Envelope(IEnumerable<Estimate> figures)
    {
        (Estimate largest, double reach) = (figures.First(), 0);
        foreach (Estimate figure in figures)
        {
            largest = Math.Abs(figure.Value) > Math.Abs(largest.Value) ? figure : largest;
            reach = Math.Max(reach, figure.HalfWidth);
        }

        return largest.Around(largest.Value, largest.StandardError, reach);
    }

    public static EstimateWarnings AllWarnings(IEnumerable<Estimate> figures) =>
        figures.Aggregate(EstimateWarnings.None, (all, figure) => all | figure.Warnings);
}

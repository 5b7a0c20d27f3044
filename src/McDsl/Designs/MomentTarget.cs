using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>
/// The moments that a column must have. With d a draw's distance from the mean in standard deviations, it moves by
/// (α + βd) g. The usual shift and stretch has g = 1; here g falls to 0 within a standard deviation of a bound, so that
/// no draw leaves the support.
/// </summary>
internal readonly record struct MomentTarget(
    double Mean, double Deviation, double Minimum, double Maximum, bool MatchesVariance)
{
    /// <summary>A draw moves by at most this share of its distance from a bound.</summary>
    public const double MostOfGap = 0.9;

    public bool IsMatched => Deviation > 0;

    /// <summary>A law with atoms or gaps is not matched, since its draws cannot move.</summary>
    public static MomentTarget Of(Input input, double mostKurtosis, out double kurtosis)
    {
        Distribution law = input.Source;
        kurtosis = 0;
        if (law.HasAtoms || law.StretchFrom(law.Minimum).End < law.Maximum)
        {
            return default;
        }

        (double mean, double deviation) = (law.Mean, Math.Sqrt(law.Variance));
        if (!double.IsFinite(mean) || !double.IsFinite(deviation))
        {
            throw new ArgumentException(
                $"[MomentMatching] needs a mean and a variance, but {input.Name} is drawn from {law}, which lacks one."
                + " Use [LatinHypercube].",
                input.Name);
        }

        kurtosis = law.HasQuantile ? Kurtosis(law, mean, deviation) : 3;
        return new(mean, deviation, law.Minimum, law.Maximum, kurtosis <= mostKurtosis);
    }

    [MethodImpl(Lanes.EachBlock)]
    public void Measure(ReadOnlySpan<double> draws, ref MomentSums sums)
    {
        int whole = draws.Length & -Lanes.Count;
        if (Lanes.Wide)
        {
            Vector512Matching.Measure(this, draws[..whole], ref sums);
        }
        else
        {
            VectorMatching.Measure(this, draws[..whole], ref sums);
        }

        foreach (double draw in draws[whole..])
        {
            sums.Add(
                (draw - Mean) / Deviation, Math.Min(Math.Min(draw - Minimum, Maximum - draw), Deviation) / Deviation);
        }
    }

    /// <summary>Whether no draw could move too far toward a bound, as it can in a series of a few draws.</summary>
    public bool KeepsClearOfBounds(MomentMove move) => KeepsClearOf(Minimum, move) && KeepsClearOf(Maximum, move);

    public void Move(MomentMove move, ReadOnlySpan<double> draws, Span<double> moved)
    {
        if (Lanes.Wide)
        {
            Vector512Matching.Move(this, move, draws, moved);
        }
        else
        {
            VectorMatching.Move(this, move, draws, moved);
        }
    }

    /// <summary>At t deviations from a bound, |α + βd| g is at most t times this sum.</summary>
    private bool KeepsClearOf(double bound, MomentMove move) => double.IsInfinity(bound)
        || Math.Abs(move.Shift + (move.Stretch * (bound - Mean) / Deviation)) + Math.Abs(move.Stretch) <= MostOfGap;

    /// <summary>Roughly, from one quantile for each halving of either tail. It is huge where there is none.</summary>
    private static double Kurtosis(Distribution law, double mean, double deviation)
    {
        const int Halvings = 3 * Lanes.Granule;
        Span<double> points = stackalloc double[2 * Halvings];
        for (int k = 0; k < Halvings; k++)
        {
            points[k] = Math.ScaleB(Math.Sqrt(0.125), -k);
            points[Halvings + k] = -points[k];
        }

        law.Invert(points);
        double sum = 0;
        for (int i = 0; i < points.Length; i++)
        {
            double d = (points[i] - mean) / deviation;
            sum += Math.ScaleB(d * d * d * d, -2 - (i % Halvings));
        }

        return sum;
    }
}

using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>What one pass did to a population.</summary>
/// <param name="Moved">The share of its members that moved.</param>
/// <param name="Decorrelation">
/// One less the correlation of start and end, in the coordinate where that is least.
/// </param>
/// <param name="IsClimbing">Whether far more members rose in density than fell, unlike at the target.</param>
/// <param name="Ranges">Where the next pass may look.</param>
internal readonly record struct Drift(double Moved, double Decorrelation, bool IsClimbing, ScoreRange[] Ranges)
{
    // A sign test, which a population at its target fails about once in 4,000 passes.
    private const double ClimbingErrors = 3.5;

    // How far beyond its outermost member the next pass may look, in deviations plus the last shift.
    private const double RangeDeviations = 5;

    public static Drift Of(Population start, Population end, double power)
    {
        (double rose, double fell, double decorrelation) = (0, 0, 1);
        for (int i = 0; i < end.Count; i++)
        {
            double change = end.LogTarget(i, power) - start.LogTarget(i, power);
            (rose, fell) = (rose + (change > 0 ? 1 : 0), fell + (change < 0 ? 1 : 0));
        }

        var ranges = new ScoreRange[end.Dimensions];
        var jumps = new double[end.Count];
        for (int j = 0; j < ranges.Length; j++)
        {
            end[j].CopyTo(jumps);
            Rows.Combine(jumps, 1, start[j], -1);
            var moves = PowerSums.Of(jumps, 0);
            double variance = (SampleMoments.Of(end[j], out _).Squares / end.Count) + Gaussian.LeastVariance;
            decorrelation = Math.Min(decorrelation, moves.Second / end.Count / (2 * variance));
            ranges[j] = RangeOf(end[j], Math.Sqrt(variance), Math.Abs(moves.First) / end.Count);
        }

        return new(
            (rose + fell) / end.Count, decorrelation, rose - fell > ClimbingErrors * Math.Sqrt(rose + fell), ranges);
    }

    private static ScoreRange RangeOf(ReadOnlySpan<double> scores, double deviation, double shift)
    {
        (double least, double greatest) = (-ScoreRange.Plausible, ScoreRange.Plausible);
        double margin = RangeDeviations * (deviation + shift);
        foreach (double score in scores)
        {
            (least, greatest) = (Math.Min(least, score - margin), Math.Max(greatest, score + margin));
        }

        return new(deviation, least, greatest);
    }
}

using McDsl.Sampling;
using McDsl.Statistics;

namespace McDsl.Estimators;

/// <summary>
/// Compares the output's variance with what is left when each group of inputs is fixed. Variant 0 fixes nothing, and
/// variant g + 1 group g. All share the other inputs' values, so most of their error cancels in the ratio.
/// </summary>
internal sealed class VaryAllButOneReducer(SamplePlan plan, InputGroups groups)
    : VariantReducer(plan, 2 * (1 + groups.Read.Count))
{
    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        Jackknife jackknife = Fit(summary, 0).Jackknife;
        Estimate[] reductions = [jackknife.Blank, .. groups.Read.Select((_, group) => Reduction(jackknife, group))];
        return Intervals.Envelope(reductions);
    }

    public VaryAllButOneEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output)
    {
        (Jackknife jackknife, Estimate variance) = Fit(summary, ending);
        (string Name, Estimate Reduction)[] ranking =
        [
            .. groups.Read.Select((name, group) => (name, Reduction: Reduction(jackknife, group)))
                .Concat(groups.Unread.Select(name => (name, Reduction: jackknife.Blank)))
                .OrderByDescending(row => row.Reduction.Value),
        ];
        return new()
        {
            Output = output,
            Variance = variance,
            Inputs = [.. ranking.Select(row => row.Name)],
            Reductions = [.. ranking.Select(row => row.Reduction)],
        };
    }

    protected override void Deal(
        in Block block, Deviations deviations, Span<double> terms, Span<double> spare, Span<double> summary)
    {
        for (int variant = 0; variant <= groups.Read.Count; variant++)
        {
            Table.Deal(summary, 2 * variant, block, deviations[variant]);
            Rows.Multiply(deviations[variant], deviations[variant], terms);
            Table.Deal(summary, (2 * variant) + 1, block, terms);
        }
    }

    private Estimate Reduction(Jackknife jackknife, int group)
    {
        if (IsFlat(jackknife))
        {
            return jackknife.Blank;
        }

        // With its only input fixed, the output has nothing left but rounding.
        Estimate lost = jackknife.Of(
            [0, 1, 2 + (2 * group), 3 + (2 * group)],
            means => 1 - (Variance(means[2..]) / Variance(means)),
            Skew.Followed);
        return groups.Read.Count == 1 && double.IsFinite(lost.Value)
            ? jackknife.Blank.Exactly(1)
            : lost.Clamp(double.NegativeInfinity, 1);
    }
}

using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// Compares the output's variance with what is left when each group of inputs is fixed. Variant 0 fixes nothing, and
/// variant g + 1 group g. All share the other inputs' values, so most of their error cancels in the ratio.
/// </summary>
internal sealed class VaryAllButOneReducer(SamplePlan plan, InputGroups groups)
    : VariantReducer(plan, groups, 2 * (1 + groups.Read.Count))
{
    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        Shares shares = Fit(summary, 0);
        Estimate[] reductions =
            [shares.Jackknife.Blank, .. Groups.Read.Select((_, group) => Reduction(shares, group))];
        return Intervals.Envelope(reductions);
    }

    public VaryAllButOneEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output)
    {
        Shares shares = Fit(summary, ending);
        Estimate blank = shares.Jackknife.Blank;
        (string Name, Estimate Reduction)[] ranking =
        [
            .. Groups.Read.Select((name, group) => (name, Reduction: Reduction(shares, group)))
                .Concat(Groups.Unread.Select(name => (name, Reduction: blank)))
                .OrderByDescending(row => row.Reduction.Value),
        ];
        return new()
        {
            Output = output,
            Variance = shares.Variance,
            Inputs = [.. ranking.Select(row => row.Name)],
            Reductions = [.. ranking.Select(row => row.Reduction)],
        };
    }

    protected override void Deal(
        in Block block, Deviations deviations, Span<double> terms, Span<double> spare, Span<double> summary)
    {
        for (int variant = 0; variant <= Groups.Read.Count; variant++)
        {
            Table.Deal(summary, 2 * variant, block, deviations[variant]);
            Rows.Multiply(deviations[variant], deviations[variant], terms);
            Table.Deal(summary, (2 * variant) + 1, block, terms);
        }
    }

    protected override double ShareOf(Jackknife jackknife, int group) => jackknife.ValueOf(FeaturesOf(group), Lost);

    private static int[] FeaturesOf(int group) => [0, 1, 2 + (2 * group), 3 + (2 * group)];

    private static double Lost(ReadOnlySpan<double> means) => 1 - (Variance(means[2..]) / Variance(means));

    private Estimate Reduction(Shares shares, int group)
    {
        if (IsFlat(shares.Jackknife))
        {
            return shares.Jackknife.Blank;
        }

        // With its only input fixed, the output has nothing left but rounding.
        Estimate lost = shares.Of(FeaturesOf(group), Lost);
        return Groups.Read.Count == 1 && double.IsFinite(lost.Value)
            ? shares.Jackknife.Blank.Exactly(1)
            : lost.Clamp(double.NegativeInfinity, 1);
    }
}

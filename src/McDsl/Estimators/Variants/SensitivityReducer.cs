using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// Sobol indices from two points A and B. Let Δ be the change in the output when a group of inputs moves from A to B.
/// Its main index is the covariance of Δ with the output at B (Saltelli et al., 2010), and its total index the mean of
/// Δ² / 2 (Jansen, 1999), both over the variance. For an interaction, Δ is the mixed difference over its groups. An
/// input of small effect has a small Δ, and so a small error.
/// </summary>
internal sealed class SensitivityReducer(SamplePlan plan, InputGroups groups, Subsets subsets)
    : VariantReducer(plan, groups, 2 + (2 * subsets.Sets.Count) + groups.Read.Count)
{
    // A mixed difference of an additive output is rounding alone, which gives an index below this.
    private const double Rounding = 1e-12;

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        Shares shares = Fit(summary, 0);
        Estimate[] indices =
        [
            shares.Jackknife.Blank,
            .. Groups.Read.Select((_, group) => Total(shares, group)),
            .. subsets.Sets.Select((_, set) => Effect(shares, set)),
        ];
        return Intervals.Envelope(indices);
    }

    public SensitivityEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output, int order)
    {
        Shares shares = Fit(summary, ending);
        Estimate blank = shares.Jackknife.Blank;
        (string Name, Estimate Main, Estimate Total)[] ranking =
        [
            .. Groups.Read.Select((name, group) => (name, Effect(shares, group), Total: Total(shares, group)))
                .OrderByDescending(row => row.Total.Value),
            .. Groups.Unread.Select(name => (name, blank, blank)),
        ];
        IEnumerable<InteractionIndex> interactions = Enumerable.Range(0, subsets.Sets.Count).Skip(Groups.Read.Count)
            .Select(set => new InteractionIndex(
                [.. subsets.Sets[set].Select(group => Groups.Read[group])], Effect(shares, set)));
        return new()
        {
            Output = output,
            Order = order,
            Variance = shares.Variance,
            Inputs = [.. ranking.Select(row => row.Name)],
            MainIndices = [.. ranking.Select(row => row.Main)],
            TotalIndices = [.. ranking.Select(row => row.Total)],
            Interactions = [.. interactions.OrderByDescending(interaction => interaction.Index.Value)],
        };
    }

    [MethodImpl(Lanes.EachBlock)]
    protected override void Deal(
        in Block block, Deviations deviations, Span<double> terms, Span<double> spare, Span<double> summary)
    {
        ReadOnlySpan<double> a = deviations[0], b = deviations[1];
        a.CopyTo(terms);
        Rows.Combine(terms, 0.5, b, 0.5);
        Table.Deal(summary, 0, block, terms);
        Rows.Multiply(a, a, terms);
        Rows.Multiply(b, b, spare);
        Rows.Combine(terms, 0.5, spare, 0.5);
        Table.Deal(summary, 1, block, terms);
        for (int set = 0; set < subsets.Sets.Count; set++)
        {
            terms.Clear();
            foreach ((int variant, double sign) in subsets.Terms[set])
            {
                Rows.Combine(terms, 1, deviations[variant], sign);
            }

            Table.Deal(summary, Change(set), block, terms);
            Rows.Multiply(terms, b, spare);
            Table.Deal(summary, Change(set) + 1, block, spare);
            if (set < Groups.Read.Count)
            {
                Rows.Multiply(terms, terms, spare);
                Table.Deal(summary, SquaredChange(set), block, spare);
            }
        }
    }

    protected override double ShareOf(Jackknife jackknife, int group) =>
        jackknife.ValueOf([0, 1, SquaredChange(group)], Jansen);

    private static double Jansen(ReadOnlySpan<double> means) => means[2] / 2 / Variance(means);

    /// <summary>The feature Δ, which is followed by its product with the output at B.</summary>
    private static int Change(int set) => 2 + (2 * set);

    private int SquaredChange(int group) => Change(subsets.Sets.Count) + group;

    private Estimate Effect(Shares shares, int set) =>
        Index(
            shares,
            set,
            [0, 1, Change(set), Change(set) + 1],
            means => (means[3] - (means[0] * means[2])) / Variance(means));

    private Estimate Total(Shares shares, int group) => Index(shares, group, [0, 1, SquaredChange(group)], Jansen);

    private Estimate Index(Shares shares, int set, ReadOnlySpan<int> features, Statistic statistic)
    {
        if (IsFlat(shares.Jackknife))
        {
            return shares.Jackknife.Blank;
        }

        // A rare case at both points of a pair changes nothing, so an index that has met no such pair is too high.
        long pairs = (long)shares.Jackknife.Totals.Count;
        double unpaired = Groups.InputsOf(set).Max(input => Plan.BlindSpots?.UnpairedShare(input, pairs)) ?? 0;
        Estimate index = shares.Of(features, statistic);
        index = index.Lengthen(unpaired * index.Value, 0);
        return Groups.Read.Count == 1 && double.IsFinite(index.Value) ? shares.Jackknife.Blank.Exactly(1)
            : Math.Abs(index.Value) + index.HalfWidth < Rounding ? shares.Jackknife.Blank
            : index.Clamp(0, 1);
    }
}

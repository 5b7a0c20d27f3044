using System.Runtime.CompilerServices;
using McDsl.Sampling;
using McDsl.Simd;
using McDsl.Statistics;

namespace McDsl.Estimators;

/// <summary>
/// Sobol indices from two points A and B. Let Δ be the change in the output when a group of inputs moves from A to B.
/// Its main index is the covariance of Δ with the output at B (Saltelli et al., 2010), and its total index the mean of
/// Δ² / 2 (Jansen, 1999), both over the variance. For an interaction, Δ is the mixed difference over its groups. An
/// input of small effect has a small Δ, and so a small error.
/// </summary>
internal sealed class SensitivityReducer(SamplePlan plan, InputGroups groups, Subsets subsets)
    : VariantReducer(plan, 2 + (2 * subsets.Sets.Count) + groups.Read.Count)
{
    // A mixed difference of an additive output is rounding alone, which gives an index below this.
    private const double Rounding = 1e-12;

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        Jackknife jackknife = Fit(summary, 0).Jackknife;
        Estimate[] indices =
        [
            jackknife.Blank,
            .. groups.Read.Select((_, group) => Total(jackknife, group)),
            .. subsets.Sets.Select((_, set) => Effect(jackknife, set)),
        ];
        return Intervals.Envelope(indices);
    }

    public SensitivityEstimate Result(ReadOnlySpan<double> summary, EstimateWarnings ending, string output, int order)
    {
        (Jackknife jackknife, Estimate variance) = Fit(summary, ending);
        (string Name, Estimate Main, Estimate Total)[] ranking =
        [
            .. groups.Read.Select((name, group) => (name, Effect(jackknife, group), Total: Total(jackknife, group)))
                .OrderByDescending(row => row.Total.Value),
            .. groups.Unread.Select(name => (name, jackknife.Blank, jackknife.Blank)),
        ];
        IEnumerable<InteractionIndex> interactions = Enumerable.Range(0, subsets.Sets.Count).Skip(groups.Read.Count)
            .Select(set => new InteractionIndex(
                [.. subsets.Sets[set].Select(group => groups.Read[group])], Effect(jackknife, set)));
        return new()
        {
            Output = output,
            Order = order,
            Variance = variance,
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
            if (set < groups.Read.Count)
            {
                Rows.Multiply(terms, terms, spare);
                Table.Deal(summary, SquaredChange(set), block, spare);
            }
        }
    }

    /// <summary>The feature Δ, which is followed by its product with the output at B.</summary>
    private static int Change(int set) => 2 + (2 * set);

    private int SquaredChange(int group) => Change(subsets.Sets.Count) + group;

    private Estimate Effect(Jackknife jackknife, int set) =>
        Index(
            jackknife,
            [0, 1, Change(set), Change(set) + 1],
            means => (means[3] - (means[0] * means[2])) / Variance(means));

    private Estimate Total(Jackknife jackknife, int group) =>
        Index(jackknife, [0, 1, SquaredChange(group)], means => means[2] / 2 / Variance(means));

    private Estimate Index(Jackknife jackknife, ReadOnlySpan<int> features, Statistic statistic)
    {
        if (IsFlat(jackknife))
        {
            return jackknife.Blank;
        }

        Estimate index = jackknife.Of(features, statistic, Skew.Followed);
        return groups.Read.Count == 1 && double.IsFinite(index.Value) ? jackknife.Blank.Exactly(1)
            : Math.Abs(index.Value) + index.HalfWidth < Rounding ? jackknife.Blank
            : index.Clamp(0, 1);
    }
}

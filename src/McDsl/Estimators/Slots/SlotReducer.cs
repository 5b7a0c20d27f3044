using McDsl.Model;

namespace McDsl.Estimators;

/// <summary>
/// A reducer for smooth functions of the means of some features. It deals each feature's terms to a
/// <see cref="SlotTable"/>, from which a <see cref="Jackknife"/> gives any such function its error bar.
/// </summary>
internal abstract class SlotReducer(SamplePlan plan, int features) : PilotedReducer(plan)
{
    public sealed override int SummaryLength => Table.Length;

    protected SlotTable Table { get; } = new(plan, features);

    public sealed override void Merge(Span<double> summary, ReadOnlySpan<double> following) =>
        Table.Merge(summary, following);

    /// <summary>Writes a block's totals and masses, and returns its samples' weights.</summary>
    protected ReadOnlySpan<double> Weigh(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        var weighed = new BlockWeights(Plan, block, values, scratch, ref SampleTotals.Of(summary));
        Table.Deal(summary, SlotTable.Mass, block, weighed.Masses);
        return weighed.Weights;
    }
}

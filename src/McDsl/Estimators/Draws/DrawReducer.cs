using McDsl.Engine;
using McDsl.Sampling;
using McDsl.Statistics;

namespace McDsl.Estimators;

/// <summary>
/// Keeps every sample. It also sums the outputs, whose means are what progress shows and a target applies to.
/// </summary>
internal sealed class DrawReducer(SamplePlan plan, SampleStore store, int outputs) : Reducer
{
    private readonly SlotTable _table = new(plan, outputs);

    public override int SummaryLength => _table.Length;

    public override int ScratchColumns => BlockWeights.ScratchColumns + 1;

    public override void Observe(Batch batch) => store.KeepInputs(batch);

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        store.KeepOutputs(block, values);
        var weighed = new BlockWeights(plan, block, values, scratch, ref SampleTotals.Of(summary));
        _table.Deal(summary, SlotTable.Mass, block, weighed.Masses);
        for (int output = 0; output < outputs; output++)
        {
            Span<double> spare = scratch[(BlockWeights.ScratchColumns * BlockValues.Stride)..];
            Span<double> terms = new Frame(0, 1).Measure(values.Output(output), weighed.Weights, spare);
            Rows.Multiply(terms, weighed.Weights, terms);
            _table.Deal(summary, output, block, terms);
        }
    }

    public override void Merge(Span<double> summary, ReadOnlySpan<double> following) =>
        _table.Merge(summary, following);

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        var jackknife = new Jackknife(_table, summary, 0);
        Estimate[] means = [.. Enumerable.Range(0, outputs).Select(output => jackknife.Of([output], sums => sums[0]))];
        if (!plan.HasTarget || Array.TrueForAll(means, mean => mean.StandardError == 0))
        {
            return means.FirstOrDefault(jackknife.Blank).Warn(plan.HasTarget ? plan.NoVariation : 0);
        }

        return plan.Hardest([.. means.Select(mean => mean.OrIfNearZero(mean.StandardError * Math.Sqrt(mean.Samples)))]);
    }
}

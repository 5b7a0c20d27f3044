using McDsl.Model;
using McDsl.Numerics;
using McDsl.Results;

namespace McDsl.Estimators;

/// <summary>
/// Keeps every sample, if it has a store. It also sums the outputs, whose means are what progress shows and a target
/// applies to.
/// </summary>
internal sealed class DrawReducer(SamplePlan plan, SampleStore? store, int outputs) : SlotReducer(plan, outputs)
{
    public override int PilotSamples => 1;

    public override int ScratchColumns => BlockWeights.ScratchColumns + 1;

    // The sums serve only progress and targets, so they need no frame.
    public override void Calibrate(Pilot pilot)
    {
    }

    public override void Observe(Batch batch) => store?.KeepInputs(batch);

    public override void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary)
    {
        store?.KeepOutputs(block, values);
        ReadOnlySpan<double> weights = Weigh(block, values, scratch, summary);
        for (int output = 0; output < Table.Features; output++)
        {
            Span<double> terms = Frame.Identity.Measure(values.Output(output), weights, Column(scratch, 0));
            Rows.Multiply(terms, weights, terms);
            Table.Deal(summary, output, block, terms);
        }
    }

    public override Estimate Headline(ReadOnlySpan<double> summary)
    {
        var jackknife = new Jackknife(Table, summary, 0);
        Estimate Mean(int output) => jackknife.Of([output], sums => sums[0], Skew.Ignored, new(output, Frame.Identity));
        Estimate[] means = [.. Enumerable.Range(0, Table.Features).Select(Mean)];
        if (!Plan.HasTarget || Array.TrueForAll(means, mean => mean.StandardError == 0))
        {
            return means.FirstOrDefault(jackknife.Blank).Warn(Plan.HasTarget ? Plan.NoVariation : 0)
                .Warn(Intervals.AllWarnings(means) & EstimateWarnings.RareInputs);
        }

        return Plan.Hardest([.. means.Select(mean => mean.OrIfNearZero(mean.StandardError * Math.Sqrt(mean.Samples)))]);
    }
}

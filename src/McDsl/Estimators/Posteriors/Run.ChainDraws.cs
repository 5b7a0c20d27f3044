using McDsl.Engine;
using McDsl.Estimators;
using McDsl.Estimators.Posteriors;
using McDsl.Sampling;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Keeps the chains' draws. A chain is the unit that the bootstrap resamples.</summary>
    private SampleSet DrawChains(ChainDesign chains, SamplePlan plan)
    {
        var paths = chains.Paths = new PathStore();
        var sums = new DrawReducer(plan, new SampleStore(new InputSet(), [], false), Estimands.Length);
        (double[] summary, EstimateWarnings ending) = Reduce(new Unpiloted(plan, sums));
        Estimate blank = plan.Blank(SampleTotals.Of(summary), ending);
        (double[][] columns, int[] units) = paths.Finish(chains.Map, Inputs, Estimands.Length, blank.Samples);
        var origin = new SampleOrigin(plan.Structure, units, Options.Seed, blank);
        return new(SampleStore.Name(Inputs, Estimands, columns, units.Length), units.Length, null, origin);
    }

    private sealed class Unpiloted(SamplePlan plan, Reducer reducer) : PilotedReducer(plan)
    {
        public override int PilotSamples => 1;

        public override int SummaryLength => reducer.SummaryLength;

        public override int ScratchColumns => reducer.ScratchColumns;

        public override void Calibrate(Pilot pilot)
        {
        }

        public override void Summarize(
            in Block block, BlockValues values, Span<double> scratch, Span<double> summary) =>
            reducer.Summarize(block, values, scratch, summary);

        public override void Merge(Span<double> summary, ReadOnlySpan<double> following) =>
            reducer.Merge(summary, following);

        public override Estimate Headline(ReadOnlySpan<double> summary) => reducer.Headline(summary);
    }
}

using McDsl.Estimators;
using McDsl.Estimators.Posteriors;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Keeps the chains' draws. A chain is the unit that the bootstrap resamples.</summary>
    private SampleSet DrawChains(ChainDesign chains, SamplePlan plan)
    {
        var paths = chains.Paths = new PathStore();
        (double[] summary, EstimateWarnings ending) = Reduce(new DrawReducer(plan, store: null, Estimands.Length));
        Estimate blank = plan.Blank(SampleTotals.Of(summary), ending);
        (double[][] columns, int[] units) = paths.Finish(chains.Map, Inputs, Estimands.Length, blank.Samples);
        var origin = new SampleOrigin(plan.Structure, units, Options.Seed, blank);
        return new(SampleStore.Name(Inputs, Estimands, columns, units.Length), units.Length, null, origin);
    }
}

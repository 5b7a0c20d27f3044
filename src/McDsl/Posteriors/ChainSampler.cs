using McDsl.Estimators;
using McDsl.Execution;

namespace McDsl.Posteriors;

/// <summary>Gives an estimator the draws of Markov chains. Those follow the posterior, and need no weights.</summary>
internal sealed class ChainSampler(Sampler plain) : Sampler(plain.Call, plain.BlindSpots)
{
    private readonly ChainDesign _chains =
        new(plain.Call.Kernel.Outputs, plain.Call.Plan.Options.OnNonFinite == NonFinite.Skip);

    public override SamplePlan PlanSamples() => PlanSamples(Planned(_chains), Weighting.None);

    /// <summary>Keeps the chains' draws. A chain is the unit that the bootstrap resamples.</summary>
    public override SampleSet Keep(SampleStore store)
    {
        SamplePlan plan = PlanSamples();
        var paths = _chains.Paths = new PathStore();
        (double[] summary, Estimate headline) = Execute(new DrawReducer(plan, store: null, Estimands.Length));
        Estimate blank = plan.Blank(SampleTotals.Of(summary), EndingOf(headline));
        (double[][] columns, int[] units) = paths.Finish(_chains.Map, Call.Inputs, Estimands.Length, blank.Samples);
        var origin = new SampleOrigin(plan.Structure, units, Call.Plan.Options.Seed, blank);
        return new(SampleStore.Name(Call.Inputs, Estimands, columns, units.Length), units.Length, null, origin);
    }

    protected override (double[] Summary, Estimate Headline) Execute(PilotedReducer reducer) =>
        _chains.Reduce(reducer, Call, Call.Scheduler);
}

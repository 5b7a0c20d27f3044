using McDsl.Engine;
using McDsl.Estimators;
using McDsl.Estimators.Posteriors;
using McDsl.Sampling;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Plans the design and the biasing that the user's attributes ask for.</summary>
    internal SamplePlan PlanSamples()
    {
        // Chains draw from the posterior itself.
        Design design = PlanDesign();
        return PlanSamples(design, design is ChainDesign ? Weighting.None : Weighting);
    }

    internal SamplePlan PlanSamples(Design design, Weighting weighting) => new(design, weighting, Options)
    {
        MissesSupport = Inputs.MissesSupport,
        IsConstant = IsConstant,
        BlindSpots = _blindSpots.For(design),
    };

    /// <summary>
    /// Takes a design through a pilot and the passes after it. Returns the summary, and how the run ended.
    /// </summary>
    internal (double[] Summary, EstimateWarnings Ending) Reduce(PilotedReducer reducer)
    {
        Design design = reducer.Plan.Design;
        if (design is ChainDesign chains)
        {
            (double[] whole, Estimate last) = chains.Reduce(reducer, this, _scheduler);
            return (whole, EndingOf(last));
        }

        var pilot = new PilotReducer(reducer, Kernel.Outputs.Length);
        Estimate headline = _scheduler.Execute(design, pilot, new Pass(0, pilot.Blocks));
        double[] summary = pilot.Replay(_scheduler.Summary);
        for (long first = pilot.Blocks, end; !_scheduler.HasEnded; first = end)
        {
            end = design.Layout.FirstBlockFrom(reducer.NextRefinement(design.Layout.SamplesBefore(first)));
            headline = _scheduler.Execute(design, reducer, new Pass(first, end, summary));
            summary = _scheduler.Summary.ToArray();
            summary = _scheduler.HasEnded ? summary : reducer.Refine(summary);
        }

        return (summary, EndingOf(headline));
    }

    /// <summary>Answers the call with what a reducer makes of the summary, and of how the run ended.</summary>
    private TResult Answer<TResult>(PilotedReducer reducer, Func<double[], EstimateWarnings, TResult> result) =>
        Answer(
            reducer,
            static (run, piloted) => run.Reduce(piloted),
            (outcome, warnings) => result(outcome.Summary, outcome.Ending | warnings));

    private EstimateWarnings EndingOf(in Estimate headline) =>
        Notices | (headline.Warnings & (EstimateWarnings.TargetNotMet | EstimateWarnings.TimeLimitReached));
}

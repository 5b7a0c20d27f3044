using McDsl.Designs;
using McDsl.Execution;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>
/// Gives an estimator its samples: it plans the design that the user's attributes ask for, and takes a reducer through
/// it. The inputs must be arranged.
/// </summary>
internal class Sampler(Call call, BlindSpots blindSpots)
{
    public Call Call => call;

    public BlindSpots BlindSpots => blindSpots;

    /// <summary>The kernel's outputs, without a log likelihood.</summary>
    public string[] Estimands => call.Plan.Method.IsPosterior ? call.Kernel.Outputs[..^1] : call.Kernel.Outputs;

    /// <summary>The weights that biasing and a likelihood give to independent draws.</summary>
    public Weighting Weighting => call.Plan.Method.IsPosterior ? Weighting.SelfNormalized
        : call.Inputs.IsBiased ? Weighting.Ratios
        : Weighting.None;

    /// <summary>Whether no input affects the outputs.</summary>
    public bool IsConstant => call.Inputs.Columns == 0
        && (call.Plan.Traits & ~KernelTraits.Masked & ~KernelTraits.Overridable) == KernelTraits.Translated;

    /// <summary>Lays out all of the run's samples.</summary>
    public Design PlanDesign() => Planned(call.Plan.Method.Kind switch
    {
        ReplicateKind.LatinHypercube => call.Reuse<LatinHypercubeDesign>(),
        ReplicateKind.QuasiRandom => call.Reuse<SobolDesign>(),
        ReplicateKind.MomentMatching => call.Reuse<MomentMatchingDesign>(),
        _ => StrataGrid.Cells(call.Inputs) > 1 ? call.Reuse<StratifiedDesign>() : call.Reuse<Design>(),
    });

    /// <summary>Lays out all of the run's samples in a design of the caller's choice.</summary>
    public Design Planned(Design design)
    {
        design.Plan(call.Request(call.Plan.Options.Budget));
        return design;
    }

    public virtual SamplePlan PlanSamples() => PlanSamples(PlanDesign(), Weighting);

    public SamplePlan PlanSamples(Design design, Weighting weighting) => new(design, weighting, call.Plan.Options)
    {
        MissesSupport = call.Inputs.MissesSupport,
        IsConstant = IsConstant,
        BlindSpots = blindSpots.For(design),
    };

    /// <summary>Takes a reducer through its passes, and returns what makes a result of its summary.</summary>
    /// <param name="reducer">For a plan from this sampler.</param>
    /// <param name="result">Takes the summary, and the warnings for every figure.</param>
    public Func<EstimateWarnings, TResult> Reduce<TResult>(
        PilotedReducer reducer, Func<double[], EstimateWarnings, TResult> result)
    {
        (double[] summary, Estimate headline) = Execute(reducer);

        // A likelihood may favour a case that its prior makes too rare to be drawn.
        bool lacksCase = reducer.Plan.Weighting == Weighting.SelfNormalized && !call.ReplaysFirstRelease
            && blindSpots.MayLackRareCase(headline.Samples);
        EstimateWarnings ending = EndingOf(headline) | (lacksCase ? EstimateWarnings.RareInputs : 0);
        return warnings => result(summary, warnings | ending);
    }

    /// <summary>Keeps every sample. A run that may stop early makes room for each pass as it comes to it.</summary>
    public virtual SampleSet Keep(SampleStore store)
    {
        const int FirstPass = 1 << 14, Growth = 4;
        (SamplePlan plan, Scheduler scheduler, RunOptions options) = (PlanSamples(), call.Scheduler, call.Plan.Options);
        BlockLayout layout = plan.Design.Layout;
        var reducer = new DrawReducer(plan, store, Estimands.Length);
        long samples = options.MayStopEarly ? FirstPass : layout.Samples;
        for (var pass = new Pass(0, layout.FirstBlockFrom(samples)); ;)
        {
            long end = pass.EndBlock!.Value;
            store.Grow(samples = layout.SamplesBefore(end));
            Estimate headline = scheduler.Execute(plan.Design, reducer, pass);
            if (scheduler.HasEnded)
            {
                SampleTotals totals = SampleTotals.Of(scheduler.Summary);

                // A far tail matters to some statistics and not to others, but a missing case is news to any.
                bool lacksCase = headline.Warnings.Has(EstimateWarnings.RareInputs)
                    && blindSpots.MayLackRareCase(headline.Samples);
                EstimateWarnings ending = EndingOf(headline) | (lacksCase ? EstimateWarnings.RareInputs : 0);
                return store.Finish(plan, totals, plan.Blank(totals, ending), options.Seed);
            }

            pass = new(end, layout.FirstBlockFrom(Growth * samples), scheduler.Summary.ToArray());
        }
    }

    /// <summary>The warnings about the whole run, and about how it ended.</summary>
    protected EstimateWarnings EndingOf(in Estimate headline) =>
        call.Notices | (headline.Warnings & (EstimateWarnings.TargetNotMet | EstimateWarnings.TimeLimitReached));

    /// <summary>Makes a pilot and the passes after it. Returns the summary, and the last headline.</summary>
    protected virtual (double[] Summary, Estimate Headline) Execute(PilotedReducer reducer)
    {
        (Design design, Scheduler scheduler) = (reducer.Plan.Design, call.Scheduler);
        var pilot = new PilotReducer(reducer, call.Kernel.Outputs.Length);
        Estimate headline = scheduler.Execute(design, pilot, new Pass(0, pilot.Blocks));
        double[] summary = pilot.Replay(scheduler.Summary);
        for (long first = pilot.Blocks, end; !scheduler.HasEnded; first = end)
        {
            end = design.Layout.FirstBlockFrom(reducer.NextRefinement(design.Layout.SamplesBefore(first)));
            headline = scheduler.Execute(design, reducer, new Pass(first, end, summary));
            summary = scheduler.Summary.ToArray();
            summary = scheduler.HasEnded ? summary : reducer.Refine(summary);
        }

        return (summary, headline);
    }
}

using McDsl.Engine;
using McDsl.Estimators;
using McDsl.Estimators.Posteriors;
using McDsl.Sampling;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Draws every input, evaluates every output of the kernel, and keeps them all.</summary>
    public SampleSet DrawSamples()
    {
        if (Options.HasErrorTarget && Estimands.Length == 0)
        {
            throw new ArgumentException(
                "An error target for DrawSamples applies to the outputs' means, but this model has no output."
                + " Set Samples instead.");
        }

        Inputs.Arrange(Kernel.Reads, drawAll: true, Options.Seed);
        var store = new SampleStore(Inputs, Kernel.Outputs, Weighting != Weighting.None);
        if (Options.Budget > store.MostSamples)
        {
            // The default of an error target is no request for so many.
            Options = Options is { Samples: null, HasErrorTarget: true } && store.MostSamples > 0
                ? Options with { Samples = store.MostSamples }
                : throw store.TooMany(Options.Budget);
        }

        try
        {
            SamplePlan plan = PlanSamples();
            return plan.Design is ChainDesign chains ? DrawChains(chains, plan) : Fill(store, plan);
        }
        finally
        {
            store.Release();
        }
    }

    /// <summary>A run that may stop early goes in passes, and makes room for each as it comes to it.</summary>
    private SampleSet Fill(SampleStore store, SamplePlan plan)
    {
        const int FirstPass = 1 << 14, Growth = 4;
        BlockLayout layout = plan.Design.Layout;
        var reducer = new DrawReducer(plan, store, Estimands.Length);
        long samples = Options.MayStopEarly ? FirstPass : layout.Samples;
        for (var pass = new Pass(0, layout.FirstBlockFrom(samples)); ;)
        {
            long end = pass.EndBlock!.Value;
            store.Grow(samples = layout.SamplesBefore(end));
            Estimate headline = _scheduler.Execute(plan.Design, reducer, pass);
            if (_scheduler.HasEnded)
            {
                SampleTotals totals = SampleTotals.Of(_scheduler.Summary);

                // A far tail matters to some statistics and not to others, but a missing case is news to any.
                bool lacksCase = headline.Warnings.Has(EstimateWarnings.RareInputs)
                    && plan.BlindSpots!.MayLackRareCase(headline.Samples);
                EstimateWarnings ending = EndingOf(headline) | (lacksCase ? EstimateWarnings.RareInputs : 0);
                return store.Finish(plan, totals, plan.Blank(totals, ending), Options.Seed);
            }

            pass = new(end, layout.FirstBlockFrom(Growth * samples), _scheduler.Summary.ToArray());
        }
    }
}

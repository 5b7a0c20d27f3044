using McDsl.Designs;
using McDsl.Estimators;
using McDsl.Execution;
using McDsl.Results;

namespace McDsl.RareEvents;

/// <summary>Searches for a biasing density, and then estimates a mean or a probability with it.</summary>
internal sealed class AutoBiasEstimator(Call call, MeanEstimator mean, bool isProbability) : IEstimator<Estimate>
{
    // Fewer leave a search no room.
    private const int FewestForSearch = 100;

    // Eight replicates of one point. Only a resumed run with a smaller budget than before can have fewer.
    private const int FewestAfterSearch = 8;

    // The name under which checkpoints keep the search's outcome.
    private const string DensityStage = "density";

    private long Budget => call.Plan.Options.Budget;

    public Func<EstimateWarnings, Estimate> Sample(Sampler sampler)
    {
        Estimate estimate = SearchAndSample(sampler);
        return warnings => estimate.Warn(warnings);
    }

    private Estimate SearchAndSample(Sampler sampler)
    {
        if (call.Inputs.Columns == 0 || Budget < FewestForSearch)
        {
            return mean.Sample(sampler.Planned(call.Reuse<Design>()), isProbability);
        }

        var prober = new Prober(call, call.Scheduler, isProbability);
        double[]? state = call.Thaw(DensityStage);
        if (state is null)
        {
            try
            {
                // Release 0.1.0 traced no regions and tried no neighbours of cuts. Its search differs in no other way.
                bool tracesRegions = !call.ReplaysFirstRelease && call.Inputs.Columns >= RegionSearch.FewestDimensions;
                state = new DensitySearch(prober, isProbability, call.Plan.Options.Level, tracesRegions).Run().Pack();
            }
            catch (Prober.OutOfTimeException stop)
            {
                return stop.Ending;
            }

            call.Freeze(DensityStage, state);
        }

        // A fresh search goes on from its packed state too, so that a resumed run cannot differ from it.
        return SampleAfter(Unpack(state, prober.FullPlan), prober);
    }

    private SearchOutcome Unpack(double[] state, int plan)
    {
        try
        {
            // With other options, a run that had not been resumed must have made the same search.
            SearchOutcome search = SearchOutcome.Unpack(state, call.Inputs.Columns);
            bool fits = Budget - search.Spent >= FewestAfterSearch
                && (search.Plan == plan || call.Journal is { HasSameStopping: true });
            return fits || call.Journal is null ? search : throw call.Journal.Mismatch();
        }
        catch (InvalidDataException cause) when (call.Journal is not null)
        {
            throw call.Journal.Damaged("frozen", cause);
        }
    }

    private Estimate SampleAfter(SearchOutcome search, Prober prober)
    {
        prober.Spent = search.Spent;
        prober.SetInterim(search.Interim.Value, search.Interim.Lower, search.Interim.Upper);
        var design = new MixtureDesign(search.Mixture, search.Spent, call.Request(Budget - search.Spent));
        MeanReducer terms = mean.ReducerFor(design, isProbability);
        terms.Plan.IsBiased = search.Mixture != Mixture.Unbiased;
        var reducer = new FinalReducer(terms, search, prober.Interim);
        Estimate estimate = call.Scheduler.Execute(design, reducer, new(design.FirstBlock, null));
        if (reducer.Fault(call.Scheduler.Summary, estimate) is var (block, row)
            && !estimate.Warnings.Has(EstimateWarnings.TimeLimitReached))
        {
            prober.EvaluateStrictly(design.PointAt(block, row, call.Inputs.Columns));
        }

        return estimate with
        {
            Modes = ModeReport.Describe(
                search.Modes, call.Inputs, call.Plan.Event!.Value.ModeNames, call.Kernel.Outputs[0]),
            Warnings = estimate.Warnings | (search.WasHurried ? EstimateWarnings.TimeLimitReached : 0),
        };
    }
}

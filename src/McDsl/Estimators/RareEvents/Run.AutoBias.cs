using McDsl.Estimators;
using McDsl.Estimators.RareEvents;

namespace McDsl.Runtime;

public sealed partial class Run
{
    // Fewer leave a search no room.
    private const int FewestForSearch = 100;

    // Eight replicates of one point. Only a resumed run with a smaller budget than before can have fewer.
    private const int FewestAfterSearch = 8;

    // The name under which checkpoints keep the search's outcome.
    private const string DensityStage = "density";

    /// <summary>
    /// Evaluates the event's margin on a copy of the model, if the run is to find its own biasing density.
    /// </summary>
    internal Func<object, Margins, Margin>? FindMargin { get; private set; }

    /// <summary>The user's own words for each failure mode.</summary>
    internal string[] ModeNames { get; private set; } = [];

    /// <summary>Searches for a biasing density.</summary>
    /// <param name="margin">Gives the condition that the kernel's first output is above 0.</param>
    /// <param name="modeNames">What the numbers that name its arms stand for.</param>
    public void AutoBias(Func<object, Margins, Margin> margin, string[] modeNames) =>
        (FindMargin, ModeNames) = (margin, modeNames);

    private Estimate AutoBiasedMean(bool isProbability)
    {
        ArrangeInputs();
        if (Inputs.Columns == 0 || Options.Budget < FewestForSearch)
        {
            Sampling.Design plain = Reuse<Sampling.Design>();
            plain.Plan(Request(Options.Budget));
            return _scheduler.Execute(plain, PlanMean(plain, isProbability));
        }

        var prober = new Prober(this, _scheduler, isProbability);
        double[]? state = Thaw(DensityStage);
        if (state is null)
        {
            try
            {
                // Release 0.1.0 traced no regions. That is the only way in which its search differs.
                bool tracesRegions = !ReplaysFirstRelease && Inputs.Columns >= RegionSearch.FewestDimensions;
                state = new DensitySearch(prober, isProbability, Options.Level, tracesRegions).Run().Pack();
            }
            catch (Prober.OutOfTimeException stop)
            {
                return stop.Ending;
            }

            Freeze(DensityStage, state);
        }

        // A fresh search goes on from its packed state too, so that a resumed run cannot differ from it.
        return SampleAfter(Unpack(state, prober.FullPlan), prober, isProbability);
    }

    private SearchOutcome Unpack(double[] state, int plan)
    {
        try
        {
            // With other options, a run that had not been resumed must have made the same search.
            SearchOutcome search = SearchOutcome.Unpack(state, Inputs.Columns);
            bool fits = Options.Budget - search.Spent >= FewestAfterSearch
                && (search.Plan == plan || Journal is { HasSameStopping: true });
            return fits || Journal is null ? search : throw Journal.Mismatch();
        }
        catch (InvalidDataException cause) when (Journal is not null)
        {
            throw Journal.Damaged("frozen", cause);
        }
    }

    private Estimate SampleAfter(SearchOutcome search, Prober prober, bool isProbability)
    {
        prober.Spent = search.Spent;
        prober.Suppose(search.Interim.Value, search.Interim.Lower, search.Interim.Upper);
        var design = new MixtureDesign(search.Mixture, search.Spent, Request(Options.Budget - search.Spent));
        MeanReducer mean = PlanMean(design, isProbability);
        mean.Plan.IsBiased = search.Mixture != Mixture.Unbiased;
        var reducer = new FinalReducer(mean, search, prober.Interim);
        Estimate estimate = _scheduler.Execute(design, reducer, new(design.FirstBlock, null));
        if (reducer.Fault(_scheduler.Summary, estimate) is var (block, row)
            && !estimate.Warnings.Has(EstimateWarnings.TimeLimitReached))
        {
            prober.Insist(design.PointAt(block, row, Inputs.Columns));
        }

        return estimate with
        {
            Modes = ModeReport.Describe(search.Modes, Inputs, ModeNames, Kernel.Outputs[0]),
            Warnings = estimate.Warnings | (search.WasHurried ? EstimateWarnings.TimeLimitReached : 0),
        };
    }
}

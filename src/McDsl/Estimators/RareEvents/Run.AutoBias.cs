using McDsl.Estimators;
using McDsl.Estimators.RareEvents;

namespace McDsl.Runtime;

public sealed partial class Run
{
    // Fewer leave a search no room.
    private const int FewestForSearch = 100;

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

        var prober = new Prober(this, _scheduler);
        var search = new DensitySearch(prober, isProbability, Options.Level);
        IReadOnlyList<FailureMode> modes;
        try
        {
            search.Run();
            modes = ModeReport.Of(prober, search, ModeNames, Kernel.Outputs[0]);
        }
        catch (Prober.OutOfTimeException stop)
        {
            return stop.Ending;
        }

        var design = new MixtureDesign(search.Mixture, prober.Spent, Request(Options.Budget - prober.Spent));
        MeanReducer mean = PlanMean(design, isProbability);
        mean.Plan.IsBiased = search.Mixture != Mixture.Unbiased;
        var reducer = new FinalReducer(mean, prober, search);
        Estimate estimate = _scheduler.Execute(design, reducer, new(design.FirstBlock, null));
        if (reducer.Fault(_scheduler.Summary, estimate) is var (block, row)
            && !estimate.Warnings.Has(EstimateWarnings.TimeLimitReached))
        {
            prober.Insist(design.PointAt(block, row, Inputs.Columns));
        }

        return estimate with
        {
            Modes = modes,
            Warnings = estimate.Warnings | (prober.WasHurried ? EstimateWarnings.TimeLimitReached : 0),
        };
    }
}

using McDsl.Estimators;
using McDsl.Statistics;

namespace McDsl.Runtime;

public sealed partial class Run
{
    private readonly List<MeanPlan.Control> _controls = [];

    /// <summary>Makes the kernel's next output, from the second on, a control variate.</summary>
    public void ControlVariate(Argument knownMean, Argument? multiplier = null) => _controls.Add(new(
        knownMean.Finite(nameof(ControlVariate), nameof(knownMean)),
        multiplier?.Finite(nameof(ControlVariate), "Multiplier")));

    /// <summary>
    /// Estimates the mean of the kernel's first output, or its integral after <see cref="IntegrateOver"/>.
    /// </summary>
    public Estimate Mean() => Average(isProbability: false);

    /// <summary>Estimates how often the kernel's first output is 1.</summary>
    public Estimate Probability() => Average(isProbability: true);

    private Estimate Average(bool isProbability) =>
        Answer(isProbability, static (run, isEvent) => run.SampleAverage(isEvent), Intervals.Warn);

    private Estimate SampleAverage(bool isProbability)
    {
        if (Method.IsPosterior)
        {
            return PosteriorMean(isProbability);
        }

        if (FindMargin is not null)
        {
            return AutoBiasedMean(isProbability);
        }

        Sampling.Design design = PlanDesign();
        return _scheduler.Execute(design, PlanMean(design, isProbability));
    }

    private MeanReducer PlanMean(Sampling.Design design, bool isProbability)
    {
        MeanReducer reducer = Reuse<MeanReducer>();
        MeanPlan plan = reducer.Plan;
        plan.Controls.Clear();
        plan.Controls.AddRange(_controls);
        plan.Structure = design.Structure;
        plan.Confidence = Options.Level;
        plan.IsProbability = isProbability;
        plan.IsBiased = Inputs.IsBiased;
        plan.IsIntegral = Inputs.IsIntegrated;
        plan.MissesSupport = Inputs.MissesSupport;
        plan.IsConstant = IsConstant;
        plan.HasErrorTarget = Options.HasErrorTarget;
        plan.Skips = Options.OnNonFinite == NonFinite.Skip;
        plan.BlindSpots = FindMargin is null ? _blindSpots.For(design) : null;
        return reducer;
    }
}

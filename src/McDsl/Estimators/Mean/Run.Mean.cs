using McDsl.Estimators;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Estimates the mean of the kernel's first output, or its integral after <see cref="IntegrateOver"/>.</summary>
    public Estimate Mean() => Average(isProbability: false);

    /// <summary>Estimates how often the kernel's first output is 1.</summary>
    public Estimate Probability() => Average(isProbability: true);

    private Estimate Average(bool isProbability)
    {
        Sampling.Design design = PlanDesign();
        MeanReducer reducer = Reuse<MeanReducer>();
        MeanPlan plan = reducer.Plan;
        plan.Structure = design.Structure;
        plan.Confidence = Options.Level;
        plan.IsProbability = isProbability;
        plan.IsBiased = Inputs.IsBiased;
        plan.IsIntegral = Inputs.IsIntegrated;
        plan.MissesSupport = Inputs.MissesSupport;
        plan.IsConstant = Inputs.Columns == 0 && (Traits & ~KernelTraits.Masked & ~KernelTraits.Overridable) == KernelTraits.Translated;
        plan.Skips = Options.OnNonFinite == NonFinite.Skip;
        return _scheduler.Execute(design, reducer);
    }
}

using McDsl.Designs;
using McDsl.Model;

namespace McDsl.Estimators;

/// <summary>
/// A mean, a probability or an integral. It is no <see cref="IEstimator{TResult}"/>, as those allocate: one object
/// serves call after call.
/// </summary>
internal sealed class MeanEstimator(Sampler sampler)
{
    private readonly MeanReducer _reducer = new();

    /// <summary>The kernel's outputs from the second on.</summary>
    public List<MeanPlan.Control> Controls => _reducer.Plan.Controls;

    public Estimate Sample(Design design, bool isProbability) =>
        sampler.Call.Scheduler.Execute(design, ReducerFor(design, isProbability));

    public MeanReducer ReducerFor(Design design, bool isProbability)
    {
        (MeanPlan plan, InputSet inputs) = (_reducer.Plan, sampler.Call.Inputs);
        RunOptions options = sampler.Call.Plan.Options;
        plan.Structure = design.Structure;
        plan.Confidence = options.Level;
        plan.IsProbability = isProbability;
        plan.IsBiased = inputs.IsBiased;
        plan.IsIntegral = inputs.IsIntegrated;
        plan.MissesSupport = inputs.MissesSupport;
        plan.IsConstant = sampler.IsConstant;
        plan.HasErrorTarget = options.HasErrorTarget;
        plan.Skips = options.OnNonFinite == NonFinite.Skip;
        plan.BlindSpots = sampler.BlindSpots.For(design);
        return _reducer;
    }
}

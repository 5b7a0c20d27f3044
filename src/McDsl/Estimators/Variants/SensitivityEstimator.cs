using McDsl.Designs;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>The Sobol indices of an output, with interactions up to an order.</summary>
internal sealed class SensitivityEstimator(Argument order, (string Name, string[] Members)[] groups)
    : IEstimator<SensitivityEstimate>
{
    private const string Name = "[Sensitivity]";

    private readonly int _order = order.Count(1, Limits.HighestInteraction, "Sensitivity", "Order");

    public Func<EstimateWarnings, SensitivityEstimate> Sample(Sampler sampler)
    {
        var grouped = InputGroups.Of(sampler.Call, groups, Name);
        var subsets = new Subsets(grouped.Read.Count, _order);
        Design design = sampler.Planned(new VariantDesign(grouped, subsets.Variants) { Estimator = Name });
        var reducer = new SensitivityReducer(sampler.PlanSamples(design, Weighting.None), grouped, subsets);
        string output = sampler.Call.Kernel.Outputs[0];
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Result(summary, warnings, output, _order));
    }
}

using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>The moments of an output, up to an order.</summary>
internal sealed class MomentsEstimator(Argument order) : IEstimator<MomentsEstimate>
{
    private readonly int _order = order.Count(1, Limits.HighestMoment, "Moments", "Order");

    public Func<EstimateWarnings, MomentsEstimate> Sample(Sampler sampler)
    {
        var reducer = new MomentsReducer(sampler.PlanSamples(), _order);
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Result(summary, warnings, sampler.Estimands[0]));
    }
}

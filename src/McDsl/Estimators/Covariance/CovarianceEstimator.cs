using McDsl.Distributions;

namespace McDsl.Estimators;

/// <summary>The covariances and correlations among all outputs.</summary>
internal sealed class CovarianceEstimator : IEstimator<CovarianceEstimate>
{
    public Func<EstimateWarnings, CovarianceEstimate> Sample(Sampler sampler)
    {
        string[] names = sampler.Estimands;
        Trigonometry functions = sampler.Call.ReplaysFirstRelease ? Trigonometry.FirstRelease : default;
        var reducer = new CovarianceReducer(sampler.PlanSamples(), names.Length, functions);
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Result(summary, warnings, names));
    }
}

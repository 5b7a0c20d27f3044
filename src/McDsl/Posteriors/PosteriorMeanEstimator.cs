using McDsl.Estimators;
using McDsl.Results;

namespace McDsl.Posteriors;

/// <summary>The mean of an output, or the probability of an event, under a posterior.</summary>
internal sealed class PosteriorMeanEstimator(bool isProbability) : IEstimator<Estimate>
{
    public Func<EstimateWarnings, Estimate> Sample(Sampler sampler)
    {
        var reducer = new PosteriorMeanReducer(sampler.PlanSamples(), isProbability, sampler.Call.ReplaysFirstRelease);
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Headline(summary).Warn(warnings));
    }
}

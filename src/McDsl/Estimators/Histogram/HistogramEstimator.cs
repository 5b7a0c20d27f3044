using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>The density and the distribution function of an output.</summary>
internal sealed class HistogramEstimator : IEstimator<HistogramEstimate>
{
    private readonly HistogramRange _range;

    public HistogramEstimator(Argument bins, Argument? min, Argument? max)
    {
        const string Owner = "Histogram";
        _range = new(
            bins.Count(1, Limits.MostBins, Owner, "Bins"),
            min?.Finite(Owner, "Min"),
            min is { } lower ? max?.Above(lower, Owner, "Max") : max?.Finite(Owner, "Max"));
        _range.Validate();
    }

    public Func<EstimateWarnings, HistogramEstimate> Sample(Sampler sampler)
    {
        var reducer = new HistogramReducer(sampler.PlanSamples(), _range, sampler.Call.ReplaysFirstRelease);
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Result(summary, warnings, sampler.Estimands[0]));
    }
}

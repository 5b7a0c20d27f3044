using McDsl.Estimators;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Estimates the density and the distribution function of the kernel's first output.</summary>
    public HistogramEstimate Histogram(Argument bins, Argument? min = null, Argument? max = null)
    {
        const string Owner = nameof(Histogram);
        var range = new HistogramRange(
            bins.Count(1, Limits.MostBins, Owner, "Bins"),
            min?.Finite(Owner, "Min"),
            min is { } lower ? max?.Above(lower, Owner, "Max") : max?.Finite(Owner, "Max"));
        range.Validate();
        var reducer = new HistogramReducer(PlanSamples(), range, ReplaysFirstRelease);
        return Answer(reducer, (summary, ending) => reducer.Result(summary, ending, Kernel.Outputs[0]));
    }
}

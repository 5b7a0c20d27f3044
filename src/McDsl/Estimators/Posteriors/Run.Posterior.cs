using McDsl.Estimators;
using McDsl.Statistics;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Makes the kernel's last output a log likelihood, and the target the inputs' law times that.</summary>
    public void Posterior() => Method = Method with { IsPosterior = true };

    internal Estimate PosteriorMean(bool isProbability)
    {
        var reducer = new PosteriorMeanReducer(PlanSamples(), isProbability);
        (double[] summary, EstimateWarnings ending) = Reduce(reducer);
        return reducer.Headline(summary).Warn(ending);
    }
}

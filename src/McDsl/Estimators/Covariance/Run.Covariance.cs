using McDsl.Distributions;
using McDsl.Estimators;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Estimates the covariances and correlations among the kernel's outputs.</summary>
    public CovarianceEstimate Covariance()
    {
        string[] names = Estimands;
        Trigonometry functions = ReplaysFirstRelease ? Trigonometry.FirstRelease : default;
        var reducer = new CovarianceReducer(PlanSamples(), names.Length, functions);
        return Answer(reducer, (summary, ending) => reducer.Result(summary, ending, names));
    }
}

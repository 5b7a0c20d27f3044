using McDsl.Estimators;
using McDsl.Sampling;
using McDsl.Statistics;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>The kernel's outputs, without a log likelihood.</summary>
    internal string[] Estimands => Method.IsPosterior ? Kernel.Outputs[..^1] : Kernel.Outputs;

    /// <summary>Makes the kernel's last output a log likelihood, and the target the inputs' law times that.</summary>
    public void Posterior() => Method = Method with { IsPosterior = true };

    /// <summary>Samples the posterior with Markov chains.</summary>
    public void Metropolis(Argument? chains = null) => Method = Method with
    {
        Kind = ReplicateKind.Metropolis,
        Replicates = chains?.Count(2, Limits.MostChains, nameof(Metropolis), "Chains") ?? 0,
    };

    internal Estimate PosteriorMean(bool isProbability)
    {
        var reducer = new PosteriorMeanReducer(PlanSamples(), isProbability, ReplaysFirstRelease);
        (double[] summary, EstimateWarnings ending) = Reduce(reducer);
        return reducer.Headline(summary).Warn(ending);
    }
}

using McDsl.Designs;
using McDsl.Estimators;
using McDsl.Execution;
using McDsl.Posteriors;
using McDsl.RareEvents;
using McDsl.Results;

namespace McDsl.Runtime;

// What can be asked of a run. Each method hands the call to an estimator.
public sealed partial class Run
{
    /// <summary>
    /// Estimates the mean of the kernel's first output, or its integral after <see cref="IntegrateOver"/>.
    /// </summary>
    public Estimate Mean() => Average(isProbability: false);

    /// <summary>Estimates how often the kernel's first output is 1.</summary>
    public Estimate Probability() => Average(isProbability: true);

    /// <summary>Estimates the moments of the kernel's first output, up to an order.</summary>
    public MomentsEstimate Moments(Argument order) => Ask(new MomentsEstimator(order));

    /// <summary>
    /// Estimates quantiles of the kernel's first output, at probabilities that the model holds in an array.
    /// </summary>
    public QuantilesEstimate Quantiles(double[]? probabilities, string member) =>
        Ask(QuantilesEstimator.Of(probabilities, member));

    /// <summary>Estimates quantiles of the kernel's first output.</summary>
    public QuantilesEstimate Quantiles(params Argument[] probabilities) => Ask(new QuantilesEstimator(probabilities));

    /// <summary>Estimates the density and the distribution function of the kernel's first output.</summary>
    public HistogramEstimate Histogram(Argument bins, Argument? min = null, Argument? max = null) =>
        Ask(new HistogramEstimator(bins, min, max));

    /// <summary>Estimates the covariances and correlations among the kernel's outputs.</summary>
    public CovarianceEstimate Covariance() => Ask(new CovarianceEstimator());

    /// <summary>Estimates the Sobol indices of the kernel's first output, with interactions up to an order.</summary>
    public SensitivityEstimate Sensitivity(Argument order, (string Name, string[] Members)[]? groups = null) =>
        Ask(new SensitivityEstimator(order, groups ?? []));

    /// <summary>
    /// Estimates how much of the variance of the kernel's first output goes when each input is fixed.
    /// </summary>
    public VaryAllButOneEstimate VaryAllButOne(
        (string Name, string[] Members)[]? groups = null, (string Input, Argument Value)[]? fixedAt = null) =>
        Ask(new VaryAllButOneEstimator(groups ?? [], fixedAt ?? []));

    /// <summary>Draws every input, evaluates every output of the kernel, and keeps them all.</summary>
    public SampleSet DrawSamples() => Ask(new DrawsEstimator());

    private Estimate Average(bool isProbability) =>
        Method.IsPosterior ? Ask(new PosteriorMeanEstimator(isProbability))
        : Call.Plan.Event is not null ? Ask(new AutoBiasEstimator(Call, _mean, isProbability))
        : Call.Answer(
            (Run: this, IsEvent: isProbability),
            static asked => asked.Run._mean.Sample(asked.Run.SamplerFor(drawAll: false).PlanDesign(), asked.IsEvent),
            Intervals.Warn);

    private TResult Ask<TResult>(IEstimator<TResult> estimator) => Call.Answer(
        estimator, asked => asked.Sample(SamplerFor(asked.DrawsEveryInput)), (present, warnings) => present(warnings));

    private Sampler SamplerFor(bool drawAll)
    {
        Call.ArrangeInputs(drawAll);
        return Method.Kind == ReplicateKind.Metropolis && Inputs.Columns > 0 ? new ChainSampler(_sampler) : _sampler;
    }
}

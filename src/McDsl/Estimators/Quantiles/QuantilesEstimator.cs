using McDsl.Runtime;
using static System.FormattableString;

namespace McDsl.Estimators;

/// <summary>Quantiles of an output, and the means beyond them.</summary>
internal sealed class QuantilesEstimator(IEnumerable<Argument> probabilities) : IEstimator<QuantilesEstimate>
{
    private readonly double[] _probabilities = [.. probabilities.Select(Check).Distinct()];

    /// <summary>For probabilities that a member of the model holds.</summary>
    public static QuantilesEstimator Of(double[]? probabilities, string member) =>
        probabilities is { Length: > 0 and <= Limits.MostQuantiles }
            ? new(probabilities.Select(probability => new Argument(probability, member)))
            : throw new ArgumentException(
                Invariant($"Quantiles: {member} must hold from 1 to {Limits.MostQuantiles} probabilities,")
                    + Invariant($" but it has {probabilities?.Length ?? 0}."),
                member);

    public Func<EstimateWarnings, QuantilesEstimate> Sample(Sampler sampler)
    {
        var reducer = new QuantilesReducer(sampler.PlanSamples(), _probabilities, sampler.Call.ReplaysFirstRelease);
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Result(summary, warnings, sampler.Estimands[0]));
    }

    private static double Check(Argument probability) => probability.Value is > 0 and < 1
        ? probability.Value
        : throw probability.Refuse("Quantiles", "a probability", "above 0 and below 1");
}

using McDsl.Estimators;
using static System.FormattableString;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>
    /// Estimates quantiles of the kernel's first output, at probabilities that the model holds in an array.
    /// </summary>
    public QuantilesEstimate Quantiles(double[]? probabilities, string member) =>
        probabilities is { Length: > 0 and <= Limits.MostQuantiles }
            ? Quantiles(Array.ConvertAll(probabilities, probability => new Argument(probability, member)))
            : throw new ArgumentException(
                Invariant($"Quantiles: {member} must hold from 1 to {Limits.MostQuantiles} probabilities,")
                    + Invariant($" but it has {probabilities?.Length ?? 0}."),
                member);

    /// <summary>Estimates quantiles of the kernel's first output.</summary>
    public QuantilesEstimate Quantiles(params Argument[] probabilities)
    {
        IEnumerable<double> valid = probabilities.Select(probability => probability.Value is > 0 and < 1
            ? probability.Value
            : throw probability.Refuse(nameof(Quantiles), "a probability", "above 0 and below 1"));
        double[] distinct = [.. valid.Distinct()];
        var reducer = new QuantilesReducer(PlanSamples(), distinct, ReplaysFirstRelease);
        return Answer(reducer, (summary, ending) => reducer.Result(summary, ending, Kernel.Outputs[0]));
    }
}

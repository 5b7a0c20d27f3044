using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>An estimator attribute. <c>[Name]</c> on <c>Output</c> generates <c>NameOfOutput</c>.</summary>
/// <param name="Name">The attribute's, without its suffix.</param>
/// <param name="Result">The library type that the method returns.</param>
/// <param name="Summary">The start of the method's documentation, with {0} for the output.</param>
/// <param name="Plan">
/// Reads the attribute's own arguments, and gives the call on the run that computes the result.
/// </param>
internal sealed record EstimatorKind(string Name, string Result, string Summary, Func<EstimatorPlan, RunCall> Plan)
{
    private static readonly EstimatorKind[] All =
    [
        new("Mean", "Estimate", "Estimates the mean of {0}", _ => new("Mean", [])),
        new("Probability", "Estimate", "Estimates the probability that {0} is true", _ => new("Probability", []))
        {
            NeedsBool = true,
        },
        new("Integral", "Estimate", "Estimates the integral of {0}", PlanIntegral),
        new("Moments", "MomentsEstimate", "Estimates the moments of {0}", DistributionEstimators.Moments),
        new("Quantiles", "QuantilesEstimate", "Estimates quantiles of {0}", DistributionEstimators.Quantiles),
        new("Histogram", "HistogramEstimate", "Estimates the distribution of {0}", DistributionEstimators.Histogram),
        new("Covariance", "CovarianceEstimate", "Estimates covariances of {0}", InfluenceEstimators.Covariance),
        new("Sensitivity", "SensitivityEstimate", "Estimates the Sobol indices of {0}", InfluenceEstimators.Sensitivity)
        {
            ReadSampling = InfluenceEstimators.ChoosePoints,
        },
        new(
            "VaryAllButOne",
            "VaryAllButOneEstimate",
            "Estimates the share of the variance of {0} that goes when each input is fixed,",
            InfluenceEstimators.VaryAllButOne)
        {
            ReadSampling = InfluenceEstimators.ChoosePoints,
        },
    ];

    public bool NeedsBool { get; private init; }

    /// <summary>Reads the attributes that say how to sample.</summary>
    public Action<EstimatorPlan> ReadSampling { get; private init; } = SamplingParser.Parse;

    public static EstimatorKind? Of(AttributeData attribute) =>
        Array.Find(All, kind => kind.Name == attribute.ShortName());

    private static RunCall PlanIntegral(EstimatorPlan plan)
    {
        List<AttributeArgument> named = AttributeArgument.Positional(plan.Attribute);
        List<ModelInput> inputs = named.Count == 0
            ? plan.Model.Inputs
            : [.. named.Select(plan.Arguments.Input).OfType<ModelInput>().Distinct()];
        plan.Setup.AddRange(inputs.Select(input => new RunCall("IntegrateOver", [input.Name])));
        plan.Phrases.Insert(0, "over " + string.Join(", ", inputs.Select(input => $"<c>{input.Name}</c>")));
        return new("Mean", []);
    }
}

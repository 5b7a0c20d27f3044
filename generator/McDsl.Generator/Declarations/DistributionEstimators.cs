using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>Reads the arguments of the estimators that describe an output's distribution.</summary>
internal static class DistributionEstimators
{
    private static readonly Requirement Inner = new(p => p is > 0 and < 1, "above 0 and below 1");

    public static RunCall Moments(EstimatorPlan plan) =>
        new("Moments", [plan.Number("Order", Requirement.WholeBetween(1, Limits.HighestMoment)) ?? 4]);

    public static RunCall Quantiles(EstimatorPlan plan)
    {
        List<AttributeArgument> given = AttributeArgument.Positional(plan.Attribute);
        if (given.Count > Limits.MostQuantiles)
        {
            plan.Arguments.Refuse(given[Limits.MostQuantiles], FormattableString.Invariant(
                $"there may be at most {Limits.MostQuantiles} probabilities; [Histogram] has a whole Cdf"));
        }

        return new("Quantiles", given switch
        {
            [] => [0.05, 0.25, 0.5, 0.75, 0.95],
            [var only] when plan.Arguments.NamesArray(only) => [.. plan.Arguments.Array(only)],
            _ => [.. given.Select(probability => plan.Arguments.Number(probability, Inner))],
        });
    }

    public static RunCall Histogram(EstimatorPlan plan)
    {
        List<Term> arguments = [plan.Number("Bins", Requirement.WholeBetween(1, Limits.MostBins)) ?? 50];
        foreach (string end in new[] { "Min", "Max" })
        {
            if (plan.Number(end, Requirement.Finite) is { } value)
            {
                arguments.Add(new NamedArgument(Syntax.Camel(end), value));
            }
        }

        if (AttributeArgument.Named(plan.Attribute, "Min") is { } min
            && AttributeArgument.Named(plan.Attribute, "Max") is { } max
            && (plan.Arguments.Constant(min), plan.Arguments.Constant(max)) is ({ } least, { } most) && most <= least)
        {
            plan.Arguments.Refuse(
                max, FormattableString.Invariant($"Max must be above Min ({least}), but it is {most}"));
        }

        return new("Histogram", [.. arguments]);
    }
}

namespace McDsl.Generator.Declarations;

/// <summary>Reads <c>[AutoBias]</c>.</summary>
internal static class AutoBiasParser
{
    private static readonly string[] Rivals =
    [
        "Shift", "Scale", "Bias", "Posterior", "Antithetic", "ControlVariate",
        "LatinHypercube", "Stratified", "MomentMatching",
    ];

    /// <summary>Returns whether it applies. If so, it replaces whatever else the class says of sampling.</summary>
    public static bool Parse(EstimatorPlan plan)
    {
        ISymbol output = plan.Outputs[0];
        List<AttributeData> nearest = plan.Nearest([.. Rivals, "AutoBias"]);
        if (nearest.Find(found => found.ShortName() == "AutoBias") is not { } attribute)
        {
            return false;
        }

        if (plan.Attribute.ShortName() is not ("Probability" or "Mean"))
        {
            if (output.GetAttributes().Contains(attribute)
                && (output.FindAttribute("Probability") ?? output.FindAttribute("Mean")) is null)
            {
                plan.RefuseCombination(attribute,
                    "it serves [Probability] and [Mean]; for other estimators use [Shift], [Scale] or [Bias]");
            }

            return false;
        }

        foreach (AttributeData rival in nearest.Where(found => found != attribute))
        {
            plan.RefuseCombination(
                rival, "[AutoBias] chooses its own density and its own Sobol points; keep one of the two");
        }

        AttributeArgument? named = AttributeArgument.Named(attribute, "Margin");
        ISymbol? given = named is null ? null : plan.Arguments.Quantity(named);
        if (given is not null && !given.ValueType().IsNumber())
        {
            plan.Arguments.Misnamed(named!, "a margin is a number that is negative in the event");
        }
        else if (named is null || given is not null)
        {
            plan.Margin = new(output, given, attribute.Locate(output));
        }

        plan.Phrases.Add("with importance sampling from a density that it finds by itself");
        return true;
    }
}

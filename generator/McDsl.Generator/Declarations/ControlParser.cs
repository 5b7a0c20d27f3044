using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>Reads <c>[ControlVariate]</c>. Each control becomes a further output of the kernel.</summary>
internal static class ControlParser
{
    private static readonly string[] Served = ["Mean", "Probability", "Integral"];

    public static void Parse(EstimatorPlan plan)
    {
        ISymbol output = plan.Outputs[0];
        if (!Served.Contains(plan.Attribute.ShortName()))
        {
            if (!Served.Any(name => output.FindAttribute(name) is not null)
                && output.FindAttribute("ControlVariate") is { } idle)
            {
                plan.RefuseCombination(
                    idle, "it corrects a [Mean], a [Probability] or an [Integral]; add one, or use [QuasiRandom]");
            }

            return;
        }

        foreach (List<AttributeData> same in plan.NearestForEachMember("ControlVariate"))
        {
            if (same.Count > 1)
            {
                plan.RefuseCombination(same[1], "that control is already in use");
            }

            Read(plan, same[0]);
        }
    }

    private static void Read(EstimatorPlan plan, AttributeData attribute)
    {
        List<AttributeArgument> given = AttributeArgument.Positional(attribute);
        if (plan.Arguments.Quantity(given[0]) is not { } control)
        {
            return;
        }

        if (control.Is(plan.Outputs[0]))
        {
            // As a class's default it is meant for the other outputs.
            if (control.GetAttributes().Contains(attribute))
            {
                plan.Arguments.Misnamed(given[0], "an output cannot be its own control");
            }

            return;
        }

        Term mean = plan.Arguments.Number(given[1], Requirement.Finite);
        plan.Outputs.Add(control);
        plan.Setup.Add(new("ControlVariate", AttributeArgument.Named(attribute, "Multiplier") is { } multiplier
            ? [mean, plan.Arguments.Number(multiplier, Requirement.Finite)]
            : [mean]));
        plan.Phrases.Add($"with <c>{control.Name}</c> as a control variate");
    }
}

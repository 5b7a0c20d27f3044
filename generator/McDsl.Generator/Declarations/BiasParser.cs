using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>
/// Reads <c>[Shift]</c>, <c>[Scale]</c> and <c>[Bias]</c>. An output's own replace the class's, input by input.
/// </summary>
internal static class BiasParser
{
    public static void Parse(EstimatorPlan plan)
    {
        foreach (List<AttributeData> onInput in plan.NearestForEachMember("Shift", "Scale", "Bias"))
        {
            if (plan.Arguments.Input(AttributeArgument.Positional(onInput[0])[0]) is not { } input)
            {
                continue;
            }

            List<string> names = [.. onInput.Select(Attributes.ShortName)];
            if (names.Count > 1 && (names.Contains("Bias") || names.Distinct().Count() < names.Count))
            {
                plan.RefuseCombination(
                    onInput[1], $"'{input.Name}' already has [{names[0]}]; only a Scale and a Shift go together");
            }

            foreach (AttributeData attribute in onInput)
            {
                plan.Setup.Add(
                    new(attribute.ShortName(), [input.Name, .. Arguments(plan, attribute, input)]));
            }

            plan.Phrases.Add($"with importance sampling of <c>{input.Name}</c>");
        }
    }

    private static Term[] Arguments(EstimatorPlan plan, AttributeData attribute, ModelInput input)
    {
        ArgumentReader reader = plan.Arguments;
        AttributeArgument argument = AttributeArgument.Positional(attribute)[1];
        bool isDiscrete = input.Law is { IsDiscrete: true };
        if (attribute.ShortName() == "Bias")
        {
            if (input.Attribute.ShortName() == "MultivariateNormal")
            {
                plan.RefuseCombination(
                    attribute, $"'{input.Name}' is multivariate and a Distribution is not; use [Shift] or [Scale]");
            }

            return [reader.Distribution(argument), argument.Text ?? ""];
        }

        if (attribute.ShortName() == "Shift")
        {
            return input.IsArray && reader.NamesArray(argument)
                ? reader.Array(argument)
                : [reader.Number(argument, isDiscrete ? Requirement.Whole : Requirement.Finite)];
        }

        if (isDiscrete)
        {
            plan.RefuseCombination(attribute, $"'{input.Name}' is discrete, so it cannot be scaled; use [Bias]");
        }

        AttributeArgument? about = AttributeArgument.Named(attribute, "About");
        return
        [
            reader.Number(argument, Requirement.Positive),
            about is null ? 0.0 : reader.Number(about, Requirement.Finite),
        ];
    }
}

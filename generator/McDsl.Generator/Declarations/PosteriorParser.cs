namespace McDsl.Generator.Declarations;

/// <summary>Reads <c>[Posterior]</c> and <c>[Metropolis]</c>. The log likelihood is the kernel's last output.</summary>
internal static class PosteriorParser
{
    private static readonly string[] Served =
        ["Mean", "Probability", "Moments", "Quantiles", "Histogram", "Covariance"];

    private static readonly string[] RivalsOfChains = ["Shift", "Scale", "Bias", "Antithetic", .. DesignParser.Names];

    /// <summary>Returns whether there is a posterior. If so, it has read all that is said of sampling.</summary>
    public static bool Parse(EstimatorPlan plan)
    {
        AttributeData? chains = plan.Nearest("Metropolis").FirstOrDefault();
        if (plan.Nearest("Posterior") is not [var posterior, ..])
        {
            if (chains is not null && !ServesAnotherOutput(plan, chains))
            {
                plan.RefuseCombination(chains, "it samples a posterior; add [Posterior(nameof(LogLikelihood))]");
            }

            return false;
        }

        // DrawSamples is planned for the class itself, and takes no control and no search.
        if (plan.Attribute.ShortName() != "MonteCarlo")
        {
            RefuseRivals(plan, posterior);
        }

        AttributeArgument named = AttributeArgument.Positional(posterior)[0];
        if (plan.Arguments.Quantity(named) is { } likelihood)
        {
            if (!likelihood.ValueType().IsNumber())
            {
                plan.Arguments.Misnamed(
                    named, "a log likelihood is a number; for a condition, return 0 or double.NegativeInfinity");
            }

            plan.Outputs.Add(likelihood);
            plan.Setup.Add(new("Posterior", []));
            plan.Phrases.Add($"under the posterior whose log likelihood is <c>{likelihood.Name}</c>");
        }

        if (chains is null)
        {
            BiasParser.Parse(plan);
            DesignParser.Parse(plan);
        }
        else
        {
            ReadChains(plan, chains);
        }

        return true;
    }

    private static bool ServesAnotherOutput(EstimatorPlan plan, AttributeData chains) =>
        plan.Model.Type.SelfAndBaseTypes().Any(level => level.GetAttributes().Contains(chains))
        && plan.Model.Type.SelfAndBaseTypes().SelectMany(level => level.GetMembers())
            .Any(member => member.FindAttribute("Posterior") is not null);

    private static void RefuseRivals(EstimatorPlan plan, AttributeData posterior)
    {
        string estimator = plan.Attribute.ShortName();
        if (!Served.Contains(estimator))
        {
            string why = estimator == "Integral"
                ? "an integral does not depend on the inputs' law, which is all that a likelihood changes"
                : "that varies inputs one by one, and a posterior ties them together";
            plan.RefuseCombination(posterior, $"it does not serve [{estimator}] on '{plan.Outputs[0].Name}', as {why};"
                + " put [Posterior] only on the outputs that need it");
        }

        if (plan.Nearest("ControlVariate") is [var control, ..])
        {
            plan.RefuseCombination(control, "its known mean holds under the inputs' law, and not under a [Posterior]");
        }

        if (plan.Nearest("Posterior", "AutoBias").Find(found => found.ShortName() == "AutoBias") is { } search)
        {
            plan.RefuseCombination(search, "it finds an event under the inputs' law, and not under a [Posterior];"
                + " use [Metropolis], or put [Posterior] only on the outputs that need it");
        }
    }

    /// <summary>Chains replace the designs and the biasing of a class further out.</summary>
    private static void ReadChains(EstimatorPlan plan, AttributeData chains)
    {
        foreach (AttributeData rival in plan.Nearest([.. RivalsOfChains, "Metropolis"]).Where(found => found != chains))
        {
            plan.RefuseCombination(rival, "[Metropolis] chooses each point from the one before; keep one of the two");
        }

        plan.Setup.Add(new("Metropolis", AttributeArgument.Named(chains, "Chains") is { } count
            ? [plan.Arguments.Number(count, Requirement.WholeBetween(2, Limits.MostChains))]
            : []));
        plan.Phrases.Add("with adaptive Markov chains");
    }
}

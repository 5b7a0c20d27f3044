using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>Reads the attributes of the estimators that relate an output to its inputs.</summary>
internal static class InfluenceEstimators
{
    private const int MostQuantities = 64;

    public static RunCall Covariance(EstimatorPlan plan)
    {
        List<AttributeArgument> named = AttributeArgument.Positional(plan.Attribute);
        IEnumerable<ISymbol?> others = named.Count > 0
            ? named.Select(plan.Arguments.Quantity)
            : plan.Model.Inputs.Where(input => !input.IsArray && plan.Model.CanReach(input.Symbol))
                .Select(input => input.Symbol);
        List<ISymbol> added = [.. others.OfType<ISymbol>().Where(other => !other.Is(plan.Outputs[0]))
            .Distinct(SymbolEqualityComparer.Default)];
        plan.Outputs.InsertRange(1, added);
        if (added.Count >= MostQuantities)
        {
            plan.RefuseCombination(
                plan.Attribute, "it takes at most 63 other outputs and inputs; name fewer, or use DrawSamples");
        }

        return new("Covariance", []);
    }

    public static RunCall Sensitivity(EstimatorPlan plan)
    {
        AttributeArgument? order = AttributeArgument.Named(plan.Attribute, "Order");
        List<Term> arguments = [plan.Number("Order", Requirement.WholeBetween(1, Limits.HighestInteraction)) ?? 1];
        int groups = ReadGroups(plan, arguments);
        double variants = 2, sets = 1;
        double highest = order is null ? 0 : Math.Min(Limits.HighestInteraction, plan.Arguments.Constant(order) ?? 1);
        for (int size = 1; size < groups && size <= highest; size++)
        {
            variants += sets *= (groups - size + 1.0) / size;
        }

        if (variants > Limits.MostVariants)
        {
            plan.Arguments.Refuse(order!, FormattableString.Invariant(
                $"with {groups} inputs this Order needs {variants:0} evaluations at each point, and the limit is")
                + " 1,024; lower it, or join some inputs with [InputGroup]");
        }

        return new("Sensitivity", [.. arguments]);
    }

    public static RunCall VaryAllButOne(EstimatorPlan plan)
    {
        List<Term> arguments = [], values = [];
        ReadGroups(plan, arguments);
        foreach (List<AttributeData> onInput in plan.NearestForEachMember("FixedAt"))
        {
            List<AttributeArgument> given = AttributeArgument.Positional(onInput[0]);
            if (plan.Arguments.Input(given[0]) is not { } input)
            {
                continue;
            }

            if (onInput.Count > 1)
            {
                plan.RefuseCombination(onInput[1], $"'{input.Name}' already has a value to be fixed at");
            }

            values.Add(new PairOf(input.Name, FixedValue(plan, input, given[1])));
        }

        if (values.Count > 0)
        {
            arguments.Add(new NamedArgument("fixedAt", new ListOf([.. values])));
        }

        return new("VaryAllButOne", [.. arguments]);
    }

    /// <summary>
    /// Stands in for <see cref="SamplingParser"/>. Weights would only add noise to a share of the whole variance, and
    /// Sobol points are already a Latin hypercube with strata, so only a design's number of replicates carries over.
    /// </summary>
    public static void ChoosePoints(EstimatorPlan plan)
    {
        // The attributes that do not apply are still checked.
        SamplingParser.Parse(new EstimatorPlan(plan.Model, plan.Outputs[0], plan.Attribute));
        if (plan.Nearest(DesignParser.Names).Select(design => AttributeArgument.Named(design, "Replicates"))
            .FirstOrDefault(given => given is not null) is { } count)
        {
            plan.Setup.Add(new("QuasiRandom", [plan.Arguments.Number(count, Requirement.Replicates)]));
        }

        plan.Phrases.Add("at scrambled Sobol points of the inputs' own laws");
    }

    private static Term FixedValue(EstimatorPlan plan, ModelInput input, AttributeArgument value) =>
        (input.ElementType.SpecialType, value.Constant) switch
        {
            (SpecialType.System_Boolean, { Kind: TypedConstantKind.Primitive, Value: bool flag }) => flag ? 1 : 0,
            (SpecialType.System_Boolean, _) =>
                plan.Arguments.Number(value, new(x => x is 0 or 1, "true, false, 0 or 1")),
            (SpecialType.System_Double, _) => plan.Arguments.Number(value, Requirement.Finite),
            _ => plan.Arguments.Number(value, Requirement.Whole),
        };

    /// <summary>
    /// Adds the argument for the user's groups, and returns how many inputs or groups the output surely reads.
    /// </summary>
    private static int ReadGroups(EstimatorPlan plan, List<Term> arguments)
    {
        Dictionary<string, string> groupOf = [];
        List<Term> groups = [];
        foreach (AttributeData attribute in plan.Nearest("InputGroup"))
        {
            List<AttributeArgument> given = AttributeArgument.Positional(attribute);
            List<string> members =
                [.. given.Skip(1).Select(plan.Arguments.Input).OfType<ModelInput>().Select(input => input.Name)];
            string name = given[0].Text ?? "";
            string? fault = string.IsNullOrWhiteSpace(name) ? "a group needs a name"
                : given.Count == 1 ? "a group needs at least one input, after its name"
                : groupOf.ContainsValue(name) ? $"there is already a group named '{name}'"
                : plan.Model.FindInput(name) is not null ? $"'{name}' is an input; begin with a new name for the group"
                : members.Find(groupOf.ContainsKey) is { } taken ? $"'{taken}' is already in '{groupOf[taken]}'"
                : null;
            if (fault is not null)
            {
                plan.Arguments.Refuse(given[0], fault);
            }

            members.ForEach(member => groupOf[member] = name);
            groups.Add(new PairOf(name, new ListOf([.. members])));
        }

        if (groups.Count > 0)
        {
            arguments.Add(new NamedArgument("groups", new ListOf([.. groups])));
        }

        var read = plan.Model.InputsReadBy(plan.Outputs).Select(input => input.Name)
            .ToDictionary(name => name, name => groupOf.TryGetValue(name, out string? group) ? group : name);
        CheckIndependence(plan, read);
        return read.Values.Distinct().Count();
    }

    /// <summary>A coefficient that only the run knows is checked then.</summary>
    private static void CheckIndependence(EstimatorPlan plan, Dictionary<string, string> groupOfRead)
    {
        static string PairOf(AttributeData attribute) =>
            string.Join(",", AttributeArgument.Positional(attribute).Take(2).Select(name => name.Text)
                .OrderBy(name => name, StringComparer.Ordinal));

        foreach (List<AttributeData> correlation in plan.Applicable(["Correlation"], PairOf))
        {
            List<AttributeArgument> given = AttributeArgument.Positional(correlation[0]);
            if (given is [{ Text: { } first }, { Text: { } second }, var coefficient]
                && plan.Arguments.Constant(coefficient) is not (null or 0)
                && groupOfRead.TryGetValue(first, out string? one) && groupOfRead.TryGetValue(second, out string? other)
                && one != other)
            {
                plan.RefuseCombination(
                    plan.Attribute,
                    $"it changes each input while it holds the others, but '{first}' and '{second}' are correlated;"
                        + " put them in one [InputGroup]");
                return;
            }
        }
    }
}

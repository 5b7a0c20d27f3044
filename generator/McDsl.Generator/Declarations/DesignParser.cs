using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>
/// Reads the attributes that place the points. An output that has any of its own replaces the class's, except that
/// <c>[Antithetic]</c> goes with them all.
/// </summary>
internal static class DesignParser
{
    private const int UsualStrata = 64;

    private static readonly Dictionary<string, string> Phrases = new()
    {
        ["LatinHypercube"] = "in Latin hypercubes",
        ["QuasiRandom"] = "at scrambled Sobol points",
        ["MomentMatching"] = "with the inputs' moments matched",
    };

    public static string[] Names { get; } = [.. Phrases.Keys, "Stratified"];

    public static void Parse(EstimatorPlan plan)
    {
        List<AttributeData> designs = plan.Nearest(Names);
        HashSet<ModelInput> stratified = [];
        double cells = 1;
        foreach (AttributeData design in designs)
        {
            IEnumerable<AttributeData> earlier = designs.TakeWhile(other => other != design);
            if (earlier.Select(other => Conflict(other, design)).OfType<string>().FirstOrDefault() is { } conflict)
            {
                plan.RefuseCombination(design, conflict);
            }
            else if (design.ShortName() != "Stratified")
            {
                ReadReplicated(plan, design);
            }
            else if ((cells *= ReadStrata(plan, design, stratified)) > Limits.MostCells)
            {
                plan.RefuseCombination(
                    design, "the grid has more than 2^28 cells; use fewer strata, or [LatinHypercube]");
            }
        }

        if (plan.Nearest("Antithetic").Count > 0)
        {
            plan.Setup.Add(new("Antithetic", []));
            plan.Phrases.Add("in antithetic pairs");
        }
    }

    private static string? Conflict(AttributeData earlier, AttributeData later)
    {
        string[] names = [earlier.ShortName(), later.ShortName()];
        string refusal = $"it does not combine with [{names[0]}]";
        return names[0] == names[1] ? null
            : names.Contains("MomentMatching")
                ? $"{refusal}, as matching moments would move points out of their strata; keep one"
            : names.Contains("QuasiRandom")
                ? $"{refusal}, as Sobol points already stratify every input; keep [QuasiRandom] alone"
            : null;
    }

    private static void ReadReplicated(EstimatorPlan plan, AttributeData design)
    {
        string name = design.ShortName();
        plan.Setup.Add(new(name, AttributeArgument.Named(design, "Replicates") is { } replicates
            ? [plan.Arguments.Number(replicates, Requirement.Replicates)]
            : []));
        plan.Phrases.Add(Phrases[name]);
        HashSet<ModelInput> read = plan.Model.InputsReadBy(plan.Outputs);
        if (name == "QuasiRandom"
            && read.Sum(input => Constant(plan, input, "Count") ?? 1) > Limits.MostSobolDimensions)
        {
            plan.RefuseCombination(design, "Sobol points have at most 21,201 dimensions; use [LatinHypercube]");
        }

        if (name == "MomentMatching"
            && plan.Model.Inputs.Find(i => read.Contains(i) && LacksVariance(plan, i)) is { } heavy)
        {
            plan.RefuseCombination(design, $"the law of '{heavy.Name}' has no variance to match; use [LatinHypercube]");
        }
    }

    /// <summary>Returns the number of strata, or 1 if only the run will know.</summary>
    private static double ReadStrata(EstimatorPlan plan, AttributeData design, HashSet<ModelInput> stratified)
    {
        if (plan.Arguments.Input(AttributeArgument.Positional(design)[0]) is not { } input)
        {
            return 1;
        }

        if (input.IsArray || !stratified.Add(input))
        {
            plan.RefuseCombination(design, input.IsArray
                ? $"'{input.Name}' is an array; [LatinHypercube] stratifies each of its elements"
                : $"'{input.Name}' already has strata");
        }

        AttributeArgument? strata = AttributeArgument.Named(design, "Strata");
        Term count = strata is null
            ? UsualStrata
            : plan.Arguments.Number(strata, Requirement.WholeBetween(1, Limits.MostCells));
        plan.Setup.Add(new RunCall("Stratified", [input.Name, count]));
        plan.Phrases.Add($"in strata of <c>{input.Name}</c>");
        return strata is null ? UsualStrata : Math.Min(plan.Arguments.Constant(strata) ?? 1, Limits.MostCells);
    }

    private static bool LacksVariance(EstimatorPlan plan, ModelInput input)
    {
        bool isReplaced =
            plan.Setup.Any(call => call.Method == "Bias" && call.Arguments[0] == input.Name);
        bool isBounded = AttributeArgument.Named(input.Attribute, "Max") is not null
            && (input.Law?.Name == "Pareto" || AttributeArgument.Named(input.Attribute, "Min") is not null);
        return !isReplaced && !isBounded && input.Law?.Name switch
        {
            "Cauchy" => true,
            "Pareto" or "StudentT" => AttributeArgument.Positional(input.Attribute) is [.., var last]
                && plan.Arguments.Constant(last) <= 2,
            _ => false,
        };
    }

    private static double? Constant(EstimatorPlan plan, ModelInput input, string name) =>
        AttributeArgument.Named(input.Attribute, name) is { } argument ? plan.Arguments.Constant(argument) : null;
}

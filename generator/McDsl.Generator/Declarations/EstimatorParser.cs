using System.Globalization;
using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>
/// Finds a model's outputs, its base classes' included, and plans a method for each estimator on them.
/// </summary>
internal sealed class EstimatorParser(ModelContext model)
{
    /// <summary>The method that every model gets.</summary>
    public const string DrawSamples = "DrawSamples";

    /// <summary>Each method, still without its kernel and its margin.</summary>
    public List<(EstimatorSpec Method, EstimatorPlan Plan)> Parse()
    {
        List<(EstimatorSpec Method, EstimatorPlan Plan)> methods = [];
        foreach ((string name, ISymbol output, AttributeData attribute) in Find(model.Type))
        {
            if (output.ContainingType.Is(model.Type) || model.CanReach(output))
            {
                var plan = new EstimatorPlan(model, model.Resolve(output), attribute);
                if (Describe(name, plan) is { } method)
                {
                    methods.Add((method, plan));
                }
            }
        }

        List<ISymbol> outputs =
            [.. methods.Select(method => method.Plan.Outputs[0]).Distinct(SymbolEqualityComparer.Default)];
        return IsTaken(DrawSamples) ? methods : [.. methods, DescribeDraw(outputs)];
    }

    /// <summary>Why a member cannot give a number for each sample, if it cannot.</summary>
    public static string? WhyNotAnOutput(ISymbol member) => member switch
    {
        not (IMethodSymbol { MethodKind: MethodKind.Ordinary }
            or IPropertySymbol { GetMethod: not null, ExplicitInterfaceImplementations: [] }) =>
            "an output is a method, or a property with a getter",
        IMethodSymbol { Parameters.Length: > 0 } or IPropertySymbol { IsIndexer: true } =>
            "an output has no parameters; make them members of the model",
        IMethodSymbol { IsGenericMethod: true } => "an output has no type parameters",
        { IsStatic: true } => "it is static, so it cannot read the inputs",
        _ when member.ValueType() is var type && !type.IsNumber()
            && type?.SpecialType != SpecialType.System_Boolean =>
            "an output returns a number or a bool",
        _ => null,
    };

    private static IEnumerable<(string Name, ISymbol Output, AttributeData Attribute)> Find(INamedTypeSymbol type) =>
        type.SelfAndBaseTypes().SelectMany(level => level.GetMembers())
            .SelectMany(member => member.OwnAttributes().Where(attribute => EstimatorKind.Of(attribute) is not null)
                .Select(attribute =>
                    (Name: $"{attribute.ShortName()}Of{member.Name}", Output: member, Attribute: attribute)))
            .GroupBy(found => (found.Name, IsValid: WhyNotAnOutput(found.Output) is null))
            .Select(group => group.First());

    private EstimatorSpec? Describe(string name, EstimatorPlan plan)
    {
        ISymbol output = plan.Outputs[0];
        EstimatorKind kind = EstimatorKind.Of(plan.Attribute)!;
        Location location = plan.Attribute.Locate(output);
        if (WhyNotAnOutput(output) is { } fault)
        {
            model.Report(Rules.WrongOutput, location, kind.Name, output.Name, fault);
            return null;
        }

        if (kind.NeedsBool && output.ValueType()!.SpecialType != SpecialType.System_Boolean)
        {
            model.Report(
                Rules.WrongOutput, location, kind.Name, output.Name, "it must return a bool; for a number, use [Mean]");
        }

        if (IsTaken(name))
        {
            return null;
        }

        kind.ReadSampling(plan);
        RunCall result = kind.Plan(plan);
        string subject = string.Format(CultureInfo.InvariantCulture, kind.Summary, $"<c>{output.Name}</c>");
        return Specify(name, kind.Result, subject, plan, result);
    }

    /// <summary>It samples as the class's own attributes say.</summary>
    private (EstimatorSpec, EstimatorPlan) DescribeDraw(List<ISymbol> outputs)
    {
        var plan = new EstimatorPlan(model, model.Type, model.Type.FindAttribute("MonteCarlo")!);
        plan.Outputs.Clear();
        plan.Outputs.AddRange(outputs);
        if (!PosteriorParser.Parse(plan))
        {
            BiasParser.Parse(plan);
            DesignParser.Parse(plan);
        }

        const string Subject = "Draws and keeps every input and output";
        return (Specify(DrawSamples, "SampleSet", Subject, plan, new(DrawSamples, [])), plan);
    }

    private EstimatorSpec Specify(string name, string resultType, string subject, EstimatorPlan plan, RunCall result)
    {
        string summary =
            subject + string.Concat(plan.Phrases.Select((phrase, i) => (i == 0 ? " " : ", ") + phrase)) + ".";
        Modifier modifier = ModifierOf(name);
        return new(name, modifier, resultType, summary, Kernel: null, [.. plan.Setup], result)
        {
            HasAsync = !IsTaken(name + "Async") && modifier != Modifier.Override,
        };
    }

    /// <summary>Reports a member of the user's that has a generated method's name.</summary>
    private bool IsTaken(string name)
    {
        ISymbol? clash = model.FindMembers(name).FirstOrDefault(member => model.CanAccess(member));
        if (clash is not null)
        {
            model.Report(Rules.NameClash, clash.Locations[0], name, clash.ContainingType.Name);
        }

        return clash is not null;
    }

    // A model that extends another may add inputs, so a call through the base class must reach its own estimator.
    private Modifier ModifierOf(string name) =>
        model.Type.BaseTypes().Any(level => level.FindAttribute("MonteCarlo") is not null
            && (name == DrawSamples || Find(level).Any(found => found.Name == name)))
            ? Modifier.Override
            : model.Type.IsSealed ? Modifier.None : Modifier.Virtual;
}

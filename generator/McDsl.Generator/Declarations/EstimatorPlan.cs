using McDsl.Generator.Specs;

namespace McDsl.Generator.Declarations;

/// <summary>The margin that a search needs: of an output, or else of the member that the user gave for it.</summary>
internal sealed record MarginRequest(ISymbol Output, ISymbol? Given, Location Where);

/// <summary>One generated method while its attributes are read.</summary>
internal sealed class EstimatorPlan(ModelContext model, ISymbol output, AttributeData attribute)
{
    public ModelContext Model => model;

    /// <summary>The estimator's own attribute.</summary>
    public AttributeData Attribute => attribute;

    public ArgumentReader Arguments { get; } = new(model);

    /// <summary>What the kernel evaluates: the output itself, then any others that the estimator needs.</summary>
    public List<ISymbol> Outputs { get; } = [output];

    public List<RunCall> Setup { get; } = [];

    /// <summary>Set if it has <c>[AutoBias]</c>, whose call the driver adds to the setup.</summary>
    public MarginRequest? Margin { get; set; }

    /// <summary>Say how it samples, for the method's documentation.</summary>
    public List<string> Phrases { get; } = [];

    /// <summary>
    /// The sampling attributes of some names that apply: for each key, the output's own, or else those of the nearest
    /// class that has any.
    /// </summary>
    public IEnumerable<List<AttributeData>> Applicable(string[] names, Func<AttributeData, string?> keyOf) =>
        output.SelfAndOverridden().Concat(model.Type.SelfAndBaseTypes())
            .SelectMany(holder => holder.OwnAttributes()
                .Where(found => found.AttributeConstructor is not null && names.Contains(found.ShortName()))
                .GroupBy(keyOf))
            .GroupBy(group => group.Key)
            .Select(byHolder => byHolder.First().ToList());

    /// <summary>The attributes of some names on the output, or else on the nearest class that has any.</summary>
    public List<AttributeData> Nearest(params string[] names) => Applicable(names, _ => "").FirstOrDefault() ?? [];

    /// <summary>The nearest attributes of some names, for each member that a first argument names.</summary>
    public IEnumerable<List<AttributeData>> NearestForEachMember(params string[] names) =>
        Applicable(names, found => AttributeArgument.Positional(found)[0].Text);

    /// <summary>The term for a named argument of the estimator's attribute, if it is given.</summary>
    public Term? Number(string name, Requirement requirement) =>
        AttributeArgument.Named(attribute, name) is { } argument ? Arguments.Number(argument, requirement) : null;

    public void RefuseCombination(AttributeData culprit, string reason) =>
        model.Report(Rules.InvalidCombination, culprit.Locate(output), culprit.ShortName(), reason);
}

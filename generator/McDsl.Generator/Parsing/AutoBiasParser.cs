using McDsl.Generator.Diagnostics;
using McDsl.Generator.Emit;
using McDsl.Generator.Margins;

namespace McDsl.Generator.Parsing;

/// <summary>Reads <c>[AutoBias]</c>, and derives the margin that its search follows.</summary>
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
        if ((named is null ? Derive(plan, attribute) : Given(plan, named)) is { } margin)
        {
            MarginProgram program = plan.Model.Margins;
            program.Use(margin);
            string lambda =
                $"static (copy, margins) => copy is {Syntax.TypeName(plan.Model.Type)} model ? {margin} : default";
            plan.Setup.Add(new("AutoBias", [lambda, $"[{string.Join(", ", program.Names.Select(Syntax.Quote))}]"]));
        }

        plan.Phrases.Add("with importance sampling from a density that it finds by itself");
        return true;
    }

    private static string? Derive(EstimatorPlan plan, AttributeData attribute)
    {
        ISymbol output = plan.Outputs[0];
        bool isEvent = output.ValueType()!.SpecialType == SpecialType.System_Boolean;
        if (Lifted(plan, output) is { } margin)
        {
            return isEvent ? margin : $"margins.Above({margin}, 0.0, {plan.Model.Margins.Name(output.Name + " > 0")})";
        }

        plan.Model.Report(Rules.MarginNeeded, attribute.Locate(output), output.Name, isEvent
            ? "no comparison of numbers can be seen in it"
            : "no Math.Max(x, 0) or comparison that makes it 0 can be seen in it");
        return null;
    }

    private static string? Given(EstimatorPlan plan, AttributeArgument named)
    {
        if (plan.Arguments.Quantity(named) is not { } member)
        {
            return null;
        }

        if (!ArgumentReader.IsNumber(member.ValueType()))
        {
            plan.Arguments.Misnamed(named, "a margin is a number that is negative in the event");
            return null;
        }

        plan.Model.StandIns.Add((plan.Outputs[0], member));
        string margin = Lifted(plan, member) ?? Call(plan, member);
        return $"margins.Below({margin}, 0.0, {plan.Model.Margins.Name(member.Name + " < 0")})";
    }

    private static string Call(EstimatorPlan plan, ISymbol member)
    {
        string value = "model." + Syntax.Use(member);
        return member.ValueType()!.SpecialType switch
        {
            SpecialType.System_Boolean => $"margins.Of({value}, {plan.Model.Margins.Name(member.Name)})",
            SpecialType.System_Double => value,
            _ => "(double)" + value,
        };
    }

    private static string? Lifted(EstimatorPlan plan, ISymbol member)
    {
        ModelContext model = plan.Model;
        if (member.GetterOrSelf() is not IMethodSymbol method || model.Margins.Find(method, 0) is not { } name)
        {
            return null;
        }

        string form = $"model.{name}(margins)";
        return model.MayOverride(member)
            ? $"(model.GetType() == typeof({Syntax.TypeName(model.Type)}) ? {form} : {Call(plan, member)})"
            : form;
    }
}

using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Diagnostics;

/// <summary>Says where a model's <see cref="GeneratedFile"/> falls short because of another generator's code.</summary>
internal static class OtherGenerators
{
    /// <summary>Reports attributes that the generator missed, and errors that only it found.</summary>
    public static void CheckDeclarations(ModelContext model)
    {
        if (model.Generated is not { } generated || model.HasErrors)
        {
            return;
        }

        foreach (ISymbol holder in model.Type.SelfAndBaseTypes().SelectMany(level => level.GetMembers().Prepend(level)))
        {
            foreach (AttributeData missed in holder.OwnAttributes()
                .Where(attribute => generated.IsFromOtherGenerator(attribute.ApplicationSyntaxReference?.SyntaxTree)))
            {
                string what = $"[{missed.ShortName()}] on '{holder.Name}'";
                Report(model, model.Type.Locations[0], what, "it has no effect; declare that member yourself");
            }
        }

        if (!generated.CanRun && FirstUse(model, generated) is var (member, where))
        {
            string outcome = $"the estimators of '{model.Type.Name}' will throw; in an attribute, name a member of your"
                + " own that returns it, and give any [AutoBias] a Margin";
            Report(model, where, Name(member), outcome);
        }
    }

    /// <summary>
    /// Reports what a kernel may get wrong. Returns what keeps it, or some of its calls, from the vector path, if that
    /// is not as the analyzer's own reading has it.
    /// </summary>
    public static (List<Obstacle> Obstacles, bool IsTranslated)? CheckKernel(
        ModelContext model, string kernel, IdentitySpec identity, Effects effects)
    {
        if (model.Generated is not { } generated || effects.GeneratedUses is not [var first, ..]
            || generated.HasTrait(kernel, "Translated") is not { } isTranslated
            || generated.SawSameCode(kernel, identity))
        {
            return null;
        }

        static Obstacle Unseen((ISymbol Member, Location Where) use) =>
            new(use.Where, $"{Name(use.Member)} is written by another source generator, so McDsl's cannot see it");

        if (effects.SharedWrites.Count > 0 && generated.HasTrait(kernel, "SharesState") == false)
        {
            string outcome = $"threads may race on '{effects.SharedWrites[0].What}'; set Threads = 1";
            Report(model, first.Where, Name(first.Member), outcome);
        }

        if (model.Inputs.Find(input => effects.Inputs.Contains(input) && !generated.Draws(kernel, input)) is { } lost)
        {
            Report(model, first.Where, Name(first.Member), $"'{lost.Name}' is not drawn; pass it as an argument");
        }

        if (!isTranslated)
        {
            return ([Unseen(first)], false);
        }

        // The generator knows what an observable property does, and calls a partial member that has a value.
        List<Obstacle> calls = [];
        foreach ((ISymbol member, Location where) in effects.GeneratedUses
            .Where(use => !ObservableProperties.IsOne(use.Member.AsDeclared())))
        {
            if (member.GetterOrSelf() is IMethodSymbol { IsPartialDefinition: true, ReturnsVoid: false })
            {
                calls.Add(Unseen((member, where)));
            }
            else
            {
                Report(model, where, Name(member), "the vector code leaves it out; set Vectorize = Vectorize.Never");
            }
        }

        return (calls, true);
    }

    private static string Name(ISymbol member) =>
        $"'{(member.Name == ".ctor" ? member.ContainingType : member.AsDeclared()).Name}'";

    private static void Report(ModelContext model, Location where, string what, string outcome) =>
        model.Report(Rules.OtherGenerator, where, what, outcome);

    /// <summary>The likeliest cause of an error: a use in an attribute, or else in the code.</summary>
    private static (ISymbol, Location)? FirstUse(ModelContext model, GeneratedFile generated)
    {
        IEnumerable<SimpleNameSyntax> names = model.Type.SelfAndBaseTypes()
            .SelectMany(level => level.DeclaringSyntaxReferences)
            .Where(part => !generated.IsFromOtherGenerator(part.SyntaxTree))
            .SelectMany(part => part.GetSyntax(model.Cancellation).DescendantNodes().OfType<SimpleNameSyntax>())
            .Where(name => name.FirstAncestorOrSelf<AttributeSyntax>()?.Name.Contains(name) != true)
            .OrderBy(name => name.FirstAncestorOrSelf<AttributeSyntax>() is null);
        foreach (SimpleNameSyntax name in names)
        {
            SymbolInfo meant = model.SemanticsOf(name.SyntaxTree)?.GetSymbolInfo(name, model.Cancellation) ?? default;
            if ((meant.Symbol ?? meant.CandidateSymbols.FirstOrDefault()) is { } member
                && generated.IsFromOtherGenerator(member))
            {
                return (member, name.GetLocation());
            }
        }

        return null;
    }
}

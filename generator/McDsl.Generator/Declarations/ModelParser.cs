using System.Globalization;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Declarations;

/// <summary>Reads what a <c>[MonteCarlo]</c> class declares, reporting each fault on the way.</summary>
internal static class ModelParser
{
    /// <summary>Returns null if nothing can be added to the class.</summary>
    public static (ModelSpec Model, List<(EstimatorSpec Method, EstimatorPlan Plan)> Estimators)? Parse(
        ModelContext model)
    {
        INamedTypeSymbol type = model.Type;
        List<INamedTypeSymbol> nesting = [];
        for (INamedTypeSymbol? level = type; level is not null; level = level.ContainingType)
        {
            nesting.Insert(0, level);
        }

        if (!CanExtend(model, nesting))
        {
            return null;
        }

        // Naming a member that is declared twice, or has no name yet, would only repeat the compiler's error.
        if (type.GetMembers().Where(member => member.CanBeReferencedByName && !member.IsGenerated())
            .GroupBy(member => member.Name).Any(AreRivals)
            || type.SelfAndBaseTypes().Any(level => level.GetMembers("").Any(member => member is not ITypeSymbol)))
        {
            model.NoteCompilerError();
        }

        EquatableArray<InputSpec> inputs = new InputParser(model).Parse();
        EquatableArray<RunCall> dependences = new CorrelationParser(model).Parse();
        List<(EstimatorSpec Method, EstimatorPlan Plan)> estimators = new EstimatorParser(model).Parse();
        var spec = new ModelSpec(
            FileName(type),
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            [.. nesting.Select(Syntax.Declaration)],
            OwnName(model),
            inputs,
            dependences,
            [.. ShadowedNames(model)]);
        return (spec, estimators);
    }

    public static TypeDeclarationSyntax? NonPartialDeclaration(INamedTypeSymbol type) => type.DeclaringSyntaxReferences
        .Select(reference => reference.GetSyntax())
        .OfType<TypeDeclarationSyntax>()
        .FirstOrDefault(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword));

    private static bool AreRivals(IEnumerable<ISymbol> namesakes) => namesakes.Skip(1).Any()
        && (namesakes.Any(member => member is IFieldSymbol or IPropertySymbol)
            || namesakes.Count(member => member is IMethodSymbol { Parameters: [], Arity: 0 }) > 1);

    private static bool CanExtend(ModelContext model, List<INamedTypeSymbol> nesting)
    {
        INamedTypeSymbol type = model.Type;
        string? fault = type.IsStatic ? "it is static, and each thread needs its own copy of the inputs"
            : nesting[0].IsFileLocal ? "generated code cannot see a file-local type; remove 'file'"
            : null;
        if (fault is not null)
        {
            model.Report(Rules.UnsupportedModel, type.Locations[0], type.Name, fault);
        }

        if (model.Compilation is CSharpCompilation { LanguageVersion: < LanguageVersion.CSharp12 })
        {
            model.Report(Rules.LanguageTooOld, type.Locations[0], type.Name, "12");
        }

        return !model.HasErrors && type.TypeKind == TypeKind.Class
            && nesting[0].DeclaredAccessibility is Accessibility.Public or Accessibility.Internal
            && nesting.All(level => IsTypedOut(level) && NonPartialDeclaration(level) is null)
            && (type.ContainingNamespace.IsGlobalNamespace || !type.NamespaceName().Split('.').Contains(""));
    }

    private static bool IsTypedOut(INamedTypeSymbol type) =>
        type.Name.Length > 0 && type.TypeParameters.All(parameter =>
            parameter.Name.Length > 0 && parameter.ConstraintTypes.All(bound => bound.Name.Length > 0));

    // Only a type that it inherits could take the short name.
    private static string OwnName(ModelContext model) =>
        model.Type.IsGenericType || model.FindMembers(model.Type.Name).Any()
            ? Syntax.TypeName(model.Type)
            : Syntax.Identifier(model.Type.Name);

    // The compiler compares file names without case, so a hash of the exact name keeps Beam and BEAM apart.
    public static string FileName(INamedTypeSymbol type)
    {
        uint hash = Syntax.TypeName(type).Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return $"{type.Name}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs";
    }

    private static IEnumerable<string> ShadowedNames(ModelContext model)
    {
        var declaration = (TypeDeclarationSyntax)model.Type.DeclaringSyntaxReferences[0].GetSyntax(model.Cancellation);
        SemanticModel semantics = model.SemanticsOf(declaration.SyntaxTree)!;
        SyntaxToken brace = declaration.OpenBraceToken;
        int position = brace.RawKind == 0 || brace.IsMissing ? declaration.Identifier.SpanStart : brace.Span.End;
        bool MeansSomethingElse(string name, string @namespace) => model.FindMembers(name).Any()
            || model.Type.TypeParameters.Any(parameter => parameter.Name == name)
            || semantics.LookupSymbols(position, name: name).Any(found =>
                found is not INamedTypeSymbol { ContainingType: null } || found.NamespaceName() != @namespace);

        return LibraryNames.NamespaceOf
            .Where(pair => MeansSomethingElse(pair.Key, pair.Value)
                || (LibraryNames.IsAttribute(pair.Key) && MeansSomethingElse(pair.Key + "Attribute", pair.Value)))
            .Select(pair => pair.Key)
            .OrderBy(name => name, StringComparer.Ordinal);
    }
}

using McDsl.Generator.Emit;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Parsing;

/// <summary>Questions about symbols and attributes that every stage asks.</summary>
internal static class Symbols
{
    private const string Suffix = "Attribute";

    public static bool Is(this ISymbol? symbol, ISymbol? other) =>
        SymbolEqualityComparer.Default.Equals(symbol?.OriginalDefinition, other?.OriginalDefinition);

    public static string NamespaceName(this ISymbol symbol) =>
        symbol.ContainingNamespace is { IsGlobalNamespace: false } inner
            ? (inner.ContainingNamespace.IsGlobalNamespace ? "" : inner.NamespaceName() + ".") + inner.Name
            : "";

    public static bool IsNamed(this ITypeSymbol? type, string @namespace, string name) =>
        type?.Name == name && type.ContainingType is null && type.NamespaceName() == @namespace;

    /// <summary>The type's base types, nearest first, without <see cref="object"/>.</summary>
    public static IEnumerable<INamedTypeSymbol> BaseTypes(this ITypeSymbol type)
    {
        for (INamedTypeSymbol? level = type.BaseType; level is { SpecialType: not SpecialType.System_Object }; level = level.BaseType)
        {
            yield return level;
        }
    }

    public static IEnumerable<INamedTypeSymbol> SelfAndBaseTypes(this INamedTypeSymbol type) => type.BaseTypes().Prepend(type);

    /// <summary>The member, and those that it overrides, nearest first.</summary>
    public static IEnumerable<ISymbol> SelfAndOverridden(this ISymbol member)
    {
        for (ISymbol? level = member; level is not null;)
        {
            yield return level;
            level = (ISymbol?)(level as IMethodSymbol)?.OverriddenMethod ?? (level as IPropertySymbol)?.OverriddenProperty;
        }
    }

    public static bool IsOverridable(this ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed;

    /// <summary>The type of a field, property or parameter, or what a method returns.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) => symbol switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        IMethodSymbol method => method.ReturnType,
        IParameterSymbol parameter => parameter.Type,
        _ => null,
    };

    /// <summary>Whether an accessor does nothing but read or write its property's own field.</summary>
    public static bool IsAutomatic(this IMethodSymbol accessor) => !accessor.IsAbstract && !accessor.IsExtern
        && (accessor.DeclaringSyntaxReferences.IsEmpty
            ? accessor.IsImplicitlyDeclared || accessor.GetAttributes().Any(a => a.AttributeClass?.Name == "CompilerGeneratedAttribute")
            : (accessor.PartialImplementationPart ?? accessor).DeclaringSyntaxReferences.All(reference => reference.GetSyntax()
                is ParameterSyntax
                or AccessorDeclarationSyntax { Body: null, ExpressionBody: null or { Expression: FieldExpressionSyntax } }));

    /// <summary>Whether we wrote it. The analyzer sees such members, and the generator does not.</summary>
    public static bool IsGenerated(this ISymbol symbol) => symbol.GetAttributes().Any(attribute =>
        attribute.AttributeClass?.Name == "GeneratedCodeAttribute"
        && attribute.ConstructorArguments is [{ Value: ModelEmitter.ToolName }, ..]);

    /// <summary>The attributes that are ours.</summary>
    public static IEnumerable<AttributeData> OwnAttributes(this ISymbol symbol) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass is { ContainingAssembly.Name: "McDsl" });

    public static AttributeData? FindAttribute(this ISymbol symbol, string shortName) =>
        symbol.OwnAttributes().FirstOrDefault(attribute => attribute.ShortName() == shortName);

    public static string ShortName(this AttributeData attribute) =>
        attribute.AttributeClass!.Name is var name && name.EndsWith(Suffix, StringComparison.Ordinal)
            ? name.Substring(0, name.Length - Suffix.Length)
            : name;

    public static bool IsInputAttribute(this AttributeData attribute) =>
        attribute.AttributeClass!.BaseType?.Name == "InputAttribute" || attribute.ShortName() == "MultivariateNormal";

    /// <summary>The attribute's place in source, or the fallback's if it comes from another assembly.</summary>
    public static Location Locate(this AttributeData attribute, ISymbol fallback) =>
        attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? fallback.Locations[0];
}

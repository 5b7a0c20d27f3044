using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Common;

/// <summary>Questions about symbols that every stage asks.</summary>
internal static class Symbols
{
    /// <summary>What marks the members that we write.</summary>
    public const string ToolName = "McDsl";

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
        for (var level = type.BaseType; level is { SpecialType: not SpecialType.System_Object }; level = level.BaseType)
        {
            yield return level;
        }
    }

    public static IEnumerable<INamedTypeSymbol> SelfAndBaseTypes(this INamedTypeSymbol type) =>
        type.BaseTypes().Prepend(type);

    /// <summary>The member, and those that it overrides, nearest first.</summary>
    public static IEnumerable<ISymbol> SelfAndOverridden(this ISymbol member)
    {
        for (ISymbol? level = member; level is not null;)
        {
            yield return level;
            level = level is IMethodSymbol method
                ? method.OverriddenMethod
                : (level as IPropertySymbol)?.OverriddenProperty;
        }
    }

    public static bool IsOverridable(this ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed;

    /// <summary>The property that an accessor or a backing field belongs to, or else the member itself.</summary>
    public static ISymbol AsDeclared(this ISymbol member) =>
        (member as IMethodSymbol)?.AssociatedSymbol ?? (member as IFieldSymbol)?.AssociatedSymbol ?? member;

    /// <summary>A property's getter, or else the member itself.</summary>
    public static ISymbol GetterOrSelf(this ISymbol member) => (member as IPropertySymbol)?.GetMethod ?? member;

    /// <summary>An accessor of a property, which an override may leave to its base class.</summary>
    public static IMethodSymbol? Accessor(this IPropertySymbol property, Func<IPropertySymbol, IMethodSymbol?> pick) =>
        property.SelfAndOverridden().Cast<IPropertySymbol>().Select(pick).FirstOrDefault(found => found is not null);

    /// <summary>The declaration that has the body, and so the parameters that the body uses.</summary>
    public static IMethodSymbol Implementation(this IMethodSymbol method)
    {
        IMethodSymbol declared = (method.ReducedFrom ?? method).OriginalDefinition;
        return declared.PartialImplementationPart ?? declared;
    }

    public static bool IsNumber(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    public static bool IsNullable(this ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsIntEnum(this ITypeSymbol type) =>
        type is INamedTypeSymbol { EnumUnderlyingType.SpecialType: SpecialType.System_Int32 };

    /// <summary>Such as <c>Space.Outer+Inner</c>.</summary>
    public static string ReflectionName(this INamedTypeSymbol type) => type.ContainingType is { } outer
        ? $"{outer.ReflectionName()}+{type.MetadataName}"
        : $"{type.NamespaceName()}.{type.MetadataName}".TrimStart('.');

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
    public static bool IsAutomatic(this IMethodSymbol accessor)
    {
        if (accessor is not { AssociatedSymbol: IPropertySymbol, IsAbstract: false, IsExtern: false })
        {
            return false;
        }

        // Another generator writes its body.
        if (accessor.AssociatedSymbol is IPropertySymbol { IsPartialDefinition: true, PartialImplementationPart: null })
        {
            return accessor.MethodKind == MethodKind.PropertyGet
                && ObservableProperties.IsMarked(accessor.AssociatedSymbol);
        }

        return accessor.DeclaringSyntaxReferences.IsEmpty
            ? accessor.GetAttributes().Any(found => found.AttributeClass?.Name == "CompilerGeneratedAttribute")
                || accessor.IsImplicitlyDeclared
            : accessor.Implementation().DeclaringSyntaxReferences.All(part => part.GetSyntax()
                is ParameterSyntax
                or AccessorDeclarationSyntax { Body: null, ExpressionBody: null }
                or AccessorDeclarationSyntax { ExpressionBody.Expression: FieldExpressionSyntax });
    }

    /// <summary>Whether we wrote it. The analyzer sees such members, and the generator does not.</summary>
    public static bool IsGenerated(this ISymbol symbol) => symbol.GetAttributes().Any(attribute =>
        attribute.AttributeClass?.Name == "GeneratedCodeAttribute"
        && attribute.ConstructorArguments is [{ Value: ToolName }, ..]);
}

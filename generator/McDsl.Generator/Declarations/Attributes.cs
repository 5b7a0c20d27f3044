namespace McDsl.Generator.Declarations;

/// <summary>Finds and names McDsl's attributes.</summary>
internal static class Attributes
{
    private const string Suffix = "Attribute";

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

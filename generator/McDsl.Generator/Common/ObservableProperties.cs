using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Common;

/// <summary>
/// The properties that CommunityToolkit.Mvvm's generator writes. Ours cannot see them, but each is known to return its
/// field.
/// </summary>
internal static class ObservableProperties
{
    private const string Namespace = "CommunityToolkit.Mvvm.ComponentModel";
    private const string Attribute = "ObservablePropertyAttribute";

    private static readonly ConditionalWeakTable<Compilation, Compilation> Completed = new();

    public static bool IsMarked(ISymbol member) =>
        member.GetAttributes().Any(attribute => attribute.AttributeClass.IsNamed(Namespace, Attribute));

    /// <summary>Whether a member is such a property, made from a field or declared partial.</summary>
    public static bool IsOne(ISymbol member) => member is IPropertySymbol
        && (IsMarked(member) || MarkedFields(member.ContainingType).Any(field => NameFor(field) == member.Name));

    /// <summary>The compilation with a getter for each marked field, or else itself.</summary>
    public static Compilation Complete(Compilation compilation) => Completed.GetValue(compilation, static incomplete =>
    {
        string parts = incomplete.GetTypeByMetadataName($"{Namespace}.{Attribute}") is null ? "" : string.Concat(
            TypesIn(incomplete.Assembly.GlobalNamespace).Where(type => MarkedFields(type).Any()).Select(Part));
        var options = (CSharpParseOptions)incomplete.SyntaxTrees.First().Options;
        return parts.Length == 0 ? incomplete : incomplete.AddSyntaxTrees(CSharpSyntaxTree.ParseText(parts, options));
    });

    private static IEnumerable<IFieldSymbol> MarkedFields(INamedTypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic && IsMarked(field));

    private static string NameFor(IFieldSymbol field) =>
        Syntax.Pascal(field.Name.StartsWith("m_", StringComparison.Ordinal) ? field.Name.Substring(2) : field.Name);

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) => container.GetMembers()
        .OfType<INamespaceOrTypeSymbol>()
        .SelectMany(TypesIn)
        .Concat(container is INamedTypeSymbol type ? [type] : []);

    private static string Part(INamedTypeSymbol type)
    {
        string text = string.Concat(
            from field in MarkedFields(type)
            where type.GetMembers(NameFor(field)).IsEmpty
            select $"public {Syntax.TypeName(field.Type)} {NameFor(field)} => {Syntax.Identifier(field.Name)};");
        for (INamedTypeSymbol? level = type; level is not null; level = level.ContainingType)
        {
            text = $"{Syntax.Declaration(level)} {{ {text} }}";
        }

        INamespaceSymbol space = type.ContainingNamespace;
        return space.IsGlobalNamespace ? text : $"namespace {space.ToDisplayString()} {{ {text} }}";
    }
}

using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Declarations;

/// <summary>
/// What the generator wrote for a model, as the analyzer finds it. No generator sees another's output, while an
/// analyzer sees all of it, so this is how the analyzer learns what will really run.
/// </summary>
internal sealed class GeneratedFile
{
    // The compiler names a generated file folder/assembly/generator/hint.
    private const int OwnSegments = 3;

    private readonly SyntaxNode _declaration;
    private readonly string[] _path;

    private GeneratedFile(SyntaxNode declaration) =>
        (_declaration, _path) = (declaration, Segments(declaration.SyntaxTree));

    /// <summary>Whether it has kernels. If not, the generator found errors, and its methods throw.</summary>
    public bool CanRun => _declaration.ChildNodes().OfType<ClassDeclarationSyntax>().Any();

    /// <summary>Null if the generator has not run.</summary>
    public static GeneratedFile? Of(INamedTypeSymbol type) => type.DeclaringSyntaxReferences
        .Where(part => Segments(part.SyntaxTree) is [.., _, _, var hint] && hint == ModelParser.FileName(type))
        .Select(part => new GeneratedFile(part.GetSyntax()))
        .FirstOrDefault();

    public bool IsFromOtherGenerator(SyntaxTree? tree)
    {
        // Without a folder, generated files are those whose paths are relative.
        int folder = _path.Length - OwnSegments;
        return tree is not null && Segments(tree) is var path && path.Length >= _path.Length
            && path.Take(folder).SequenceEqual(_path.Take(folder))
            && path[folder] != _path[folder] && path[folder] is not ("" or [.., ':']);
    }

    public bool IsFromOtherGenerator(ISymbol member)
    {
        member = member.GetterOrSelf();
        return ((member as IMethodSymbol)?.Implementation() ?? member).Locations is { IsEmpty: false } places
            && places.All(place => IsFromOtherGenerator(place.SourceTree));
    }

    /// <summary>Null if there is no such kernel.</summary>
    public bool? HasTrait(string kernel, string trait) => Settings(kernel)?.DescendantNodes()
        .OfType<MemberAccessExpressionSyntax>().Any(flag => flag.Name.Identifier.Text == trait);

    public bool Draws(string kernel, ModelInput input) =>
        HasTrait(kernel, "Opaque") == true || Strings(kernel, "Reads").Contains(input.Name);

    /// <summary>Whether the generator read the same code for a kernel as the analyzer has.</summary>
    public bool SawSameCode(string kernel, IdentitySpec identity) => Strings(kernel, "Code").Contains(identity.Code);

    private static string[] Segments(SyntaxTree tree) => tree.FilePath.Split('/', '\\');

    /// <summary>The strings in what a kernel's constructor assigns to a property.</summary>
    private IEnumerable<string> Strings(string kernel, string property) =>
        from setting in Settings(kernel)?.DescendantNodes().OfType<AssignmentExpressionSyntax>() ?? []
        where (setting.Left as IdentifierNameSyntax)?.Identifier.Text == property
        from literal in setting.Right.DescendantNodesAndSelf().OfType<LiteralExpressionSyntax>()
        select literal.Token.ValueText;

    private ConstructorDeclarationSyntax? Settings(string kernel) => _declaration.ChildNodes()
        .OfType<ClassDeclarationSyntax>()
        .SelectMany(nested => nested.Members.OfType<ConstructorDeclarationSyntax>())
        .FirstOrDefault(constructor => constructor.Identifier.Text == kernel);
}

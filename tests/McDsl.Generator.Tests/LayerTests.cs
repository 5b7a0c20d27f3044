using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace McDsl.Generator.Tests;

/// <summary>Each top-level folder of the generator is a namespace, and uses only those before it.</summary>
public class LayerTests
{
    private const string Root = "McDsl.Generator";

    // The driver, in the root, may use them all. Common is open to all.
    private static readonly (string Folder, string[] Uses)[] Layers =
    [
        ("Common", []),
        ("Specs", []),
        ("Declarations", ["Specs"]),
        ("Analysis", ["Specs", "Declarations"]),
        ("Diagnostics", ["Specs", "Declarations", "Analysis"]),
        ("Ir", []),
        ("Lowering", ["Declarations", "Analysis", "Ir"]),
        ("Passes", ["Ir"]),
        ("Emit", ["Specs", "Declarations", "Analysis", "Ir"]),
    ];

    private static readonly Lazy<IType[]> Types = new(() =>
    [
        .. new ArchLoader().LoadAssembly(typeof(MonteCarloGenerator).Assembly).Build().Types
            .Where(type => FolderOf(type) is not null),
    ]);

    [Fact]
    public void EachFolderUsesExactlyTheLayersListedForIt()
    {
        var found = Types.Value.GroupBy(FolderOf).Where(folder => folder.Key != "").Select(folder => Line(
            folder.Key,
            folder.SelectMany(type => type.Dependencies).Select(use => FolderOf(use.Target))
                .Where(other => other is not (null or "Common") && other != folder.Key)));
        Assert.Equal(Layers.Select(layer => Line(layer.Folder, layer.Uses)).Order(), found.Order());
        Assert.All(Layers, (layer, i) => Assert.Empty(layer.Uses.Except(Layers.Take(i).Select(below => below.Folder))));
    }

    [Fact]
    public void EachFileIsInTheNamespaceOfItsFolder()
    {
        string project = Path.Combine(McDsl.Tests.Repository.Root, "generator", Root);
        Assert.All(Layers, layer => Assert.All(
            Directory.GetFiles(Path.Combine(project, layer.Folder), "*.cs", SearchOption.AllDirectories),
            file => Assert.Contains($"namespace {Root}.{layer.Folder};", File.ReadLines(file))));
    }

    private static string FolderOf(IType type) =>
        type.Namespace?.FullName is { } name && $"{name}.".StartsWith($"{Root}.", StringComparison.Ordinal)
        ? name[Root.Length..].TrimStart('.')
        : null;

    private static string Line(string folder, IEnumerable<string> uses) =>
        $"{folder} uses {string.Join(", ", uses.Distinct().Order())}";
}

using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace McDsl.Tests;

/// <summary>
/// The runtime's folders are layers that look only down. Public types keep the namespaces that users know, so a type's
/// layer is the folder that declares it.
/// </summary>
public partial class LayerTests
{
    // From the bottom. Folders in one row do not use each other.
    private static readonly string[][] Layers =
    [
        ["Numerics"], ["Distributions"], ["Results", "Attributes"], ["Model"], ["Designs"], ["Execution"],
        ["Estimators"], ["RareEvents", "Posteriors"], ["Runtime"],
    ];

    private static readonly Architecture Runtime = new ArchLoader().LoadAssembly(typeof(Estimate).Assembly).Build();

    private static readonly (string Type, string Folder)[] Declarations = [.. ReadDeclarations().Distinct()];

    public static TheoryData<string> Folders => [.. Layers.SkipLast(1).SelectMany(row => row)];

    [Theory]
    [MemberData(nameof(Folders))]
    public void AFolderUsesOnlyThoseBelowIt(string folder)
    {
        string[] others = [.. Layers.SkipWhile(row => !row.Contains(folder)).SelectMany(row => row).Except([folder])];
        var rule = Types().That().Are(TypesIn([folder])).Should().NotDependOnAny(TypesIn(others));
        Assert.Empty(rule.Evaluate(Runtime).Where(result => !result.Passed).Select(result => result.Description));
    }

    [Fact]
    public void EveryTypeIsInOneLayer()
    {
        Assert.Empty(Declarations.Select(found => found.Folder).Except(Layers.SelectMany(row => row)));
        Assert.Empty(Declarations.CountBy(found => found.Type).Where(type => type.Value > 1).Select(type => type.Key));
        IEnumerable<IType> ours =
            Runtime.Types.Where(type => type.FullName.StartsWith("McDsl.", StringComparison.Ordinal));
        Assert.Empty(ours.Except(TypesIn([.. Layers.SelectMany(row => row)])).Select(type => type.FullName));
    }

    /// <summary>A nested type is where its outermost one is.</summary>
    private static IType[] TypesIn(string[] folders)
    {
        HashSet<string> names = [.. Declarations.Where(found => folders.Contains(found.Folder)).Select(f => f.Type)];
        return [.. Runtime.Types.Where(type => names.Contains(type.FullName.Split('+', '/')[0]))];
    }

    private static IEnumerable<(string Type, string Folder)> ReadDeclarations()
    {
        string root = Path.Combine(Repository.Root, "src", "McDsl");
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string folder = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0], space = "";
            foreach (Match match in folder is "obj" ? [] : Declaration().Matches(File.ReadAllText(file)).ToArray())
            {
                space = match.Groups["space"].Success ? match.Groups["space"].Value : space;
                if (match.Groups["type"].Success)
                {
                    int arity = match.Groups["arity"].Value.Count(letter => letter is '<' or ',');
                    string name = $"{space}.{match.Groups["type"].Value}{(arity > 0 ? $"`{arity}" : "")}";
                    yield return (name, folder);

                    // The build writes a twin of each such type.
                    yield return (name.Replace(".Vector512", ".Vector", StringComparison.Ordinal), folder);
                }
            }
        }
    }

    // A top-level type is indented only within a namespace in braces.
    [GeneratedRegex(
        """
        ^namespace\ (?<space>[\w.]+)
        | ^(?:(?<=^namespace\ [\w.]+\n\{[\s\S]*)\ {4})? (?:public|internal)\ [a-z\ ]*
          (?:class|struct|interface|enum|record|delegate\ \w+)\ (?<type>[A-Z]\w+) (?<arity><[^>]*>)?
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Declaration();
}

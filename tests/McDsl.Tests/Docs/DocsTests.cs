using System.Text.RegularExpressions;

namespace McDsl.Tests;

/// <summary>Keeps the manual true: its code is compiled code, and its links lead somewhere.</summary>
public partial class DocsTests
{
    private static readonly Lazy<string[]> Sources = new(() =>
    [
        .. from folder in (string[])["samples", "tests", "src"]
           from file in Directory.EnumerateFiles(
               Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories)
           where !file.Split(Path.DirectorySeparatorChar).Contains("obj")
           select WithoutLayout(File.ReadAllText(file)),
    ]);

    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.EnumerateFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(page => "docs/" + Path.GetFileName(page)),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EachPieceOfCodeIsFromAFileThatIsCompiled(string page) => Assert.DoesNotContain(
        CodeBlock().Matches(Read(page)).Select(block => WithoutLayout(block.Groups[1].Value)),
        code => !Sources.Value.Any(source => source.Contains(code, StringComparison.Ordinal)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void EachLinkLeadsToAFileAndAHeading(string page)
    {
        foreach (Match link in Link().Matches(AnyBlock().Replace(Read(page), "")))
        {
            (string file, string anchor) = (link.Groups[1].Value, link.Groups[2].Value);
            string target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), file);
            Assert.True(Path.Exists(Path.Combine(Repository.Root, target)), $"{page} links to {link.Value}");
            Assert.True(anchor.Length == 0 || Anchors(Read(target)).Contains(anchor), $"{page} links to {link.Value}");
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void TheReadmeListsEachPage(string page) =>
        Assert.True(page == "README.md" || Read("README.md").Contains($"({page})", StringComparison.Ordinal));

    private static string Read(string page) =>
        File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");

    private static IEnumerable<string> Anchors(string page) => page.Split('\n').Where(line => line.StartsWith('#'))
        .Select(line => Punctuation().Replace(line.TrimStart('#', ' '), "").Replace(' ', '-').ToLowerInvariant());

    private static string WithoutLayout(string code) => "\n" + string.Concat(
        code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line + "\n"));

    [GeneratedRegex("```(?:csharp|cs)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex("```.*?```|`[^`\n]*`", RegexOptions.Singleline)]
    private static partial Regex AnyBlock();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}

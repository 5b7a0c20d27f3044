using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Text;

namespace McDsl.Generator.Tests;

/// <summary>Source that marks the diagnostics it expects, as <c>/*MCD012*/Erf(X)/**/</c>.</summary>
internal static partial class Markup
{
    public static string Strip(string source) => Mark().Replace(source, "");

    /// <summary>Asserts that the analyzer reports what is marked, exactly there, and nothing else.</summary>
    public static void AssertFindings(Build build, params string[] sources)
    {
        HashSet<(string Id, string File, TextSpan Span)> expected =
            [.. sources.SelectMany((source, i) => Marks(source).Select(m => (m.Id, UserProject.FileName(i), m.Span)))];
        List<string> faults = [];
        foreach (Diagnostic found in build.Findings)
        {
            (SyntaxTree file, TextSpan span) = (found.Location.SourceTree, found.Location.SourceSpan);
            if (!expected.Remove((found.Id, file.FilePath, span)))
            {
                faults.Add($"Unexpected on '{file.GetText().ToString(span)}': {Build.Describe(found)}");
            }
        }

        foreach ((string id, string file, TextSpan span) in expected)
        {
            SourceText text = build.Compilation.SyntaxTrees.Single(tree => tree.FilePath == file).GetText();
            faults.Add($"Missing {id} on '{text.ToString(span)}' in: {text.Lines.GetLineFromPosition(span.Start)}");
        }

        Assert.True(faults.Count == 0, string.Join("\n", faults));
    }

    private static IEnumerable<(string Id, TextSpan Span)> Marks(string source)
    {
        var open = new Stack<(string Id, int Start)>();
        int removed = 0;
        foreach (Match mark in Mark().Matches(source))
        {
            if (mark.Groups[1].Success)
            {
                open.Push((mark.Groups[1].Value, mark.Index - removed));
            }
            else
            {
                yield return (open.Peek().Id, TextSpan.FromBounds(open.Pop().Start, mark.Index - removed));
            }

            removed += mark.Length;
        }
    }

    [GeneratedRegex(@"/\*(MCD\d+)?\*/")]
    private static partial Regex Mark();
}

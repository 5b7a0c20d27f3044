using System.Net;
using System.Text;

namespace McDsl.Plotting.Report;

/// <summary>The one way in which text gets into a page.</summary>
internal static class Html
{
    /// <summary>Escapes text for an element or a quoted attribute.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(Legal(text));

    /// <summary>Replaces the characters that neither HTML nor XML can hold.</summary>
    public static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(c =>
        (Rune.IsControl(c) && c.Value is not ('\t' or '\n' or '\r')) || c.Value is 0xFFFE or 0xFFFF
            ? Rune.ReplacementChar
            : c));

    public static string Element(string name, string text, string attributes = "") =>
        $"<{name}{attributes}>{Text(text)}</{name}>";
}

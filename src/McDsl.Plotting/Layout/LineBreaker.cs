using System.Globalization;

namespace McDsl.Plotting.Layout;

/// <summary>Makes text fit a width.</summary>
internal static class LineBreaker
{
    // No line holds more characters than this, which bounds the work on a huge name.
    private const int LongestLine = 400;

    /// <summary>
    /// Breaks at spaces. What is still too long loses its middle, as names often differ only at an end.
    /// </summary>
    public static IEnumerable<string> Wrap(string text, int mostLines, Func<string, bool> fits)
    {
        string[] words = text.Split(' ');
        for (int start = 0, line = 1; start < words.Length; line++)
        {
            int end = line >= mostLines ? words.Length : start + 1;
            while (end < words.Length && fits(string.Join(' ', words[start..(end + 1)])))
            {
                end++;
            }

            yield return Shorten(string.Join(' ', words[start..end]), fits);
            start = end;
        }
    }

    public static string Shorten(string text, Func<string, bool> fits)
    {
        if (fits(text))
        {
            return text;
        }

        int[] starts = [.. StringInfo.ParseCombiningCharacters(text), text.Length];
        for (int kept = Math.Min(starts.Length - 2, LongestLine); kept > 0; kept--)
        {
            string shorter = $"{text[..starts[(kept + 1) / 2]]}…{text[starts[^(1 + (kept / 2))]..]}";
            if (fits(shorter))
            {
                return shorter;
            }
        }

        return "…";
    }
}

using System.Text;

namespace McDsl.Generator.Emit;

/// <summary>Breaks the long lines of generated code: comments between words, and code at its loosest joint.</summary>
internal static class LineWrapper
{
    private const int Width = 120;
    private const int ShortestPiece = 16;

    private static readonly string[] Joints = [", ", " || ", " && ", " | ", " & ", " + ", " - ", " * ", " / ", " = "];

    public static string Wrap(string text)
    {
        var result = new StringBuilder(text.Length + (text.Length / 8));
        foreach (string line in text.TrimEnd('\n').Split('\n'))
        {
            int indent = line.Length - line.TrimStart(' ').Length;
            string marker = string.Concat(line.Skip(indent).TakeWhile(letter => letter == '/'));
            string margin = new string(' ', indent) + (marker.Length > 0 ? marker + " " : "    ");
            string rest = line;
            while (rest.Length > Width && margin.Length < Width / 2
                && (marker.Length > 0 ? WordBreak(rest, margin.Length) : CodeBreak(rest, margin.Length)) is > 0 and int at)
            {
                result.Append(rest.Substring(0, at).TrimEnd()).Append('\n');
                rest = margin + rest.Substring(at).TrimStart();
            }

            result.Append(rest).Append('\n');
        }

        return result.ToString();
    }

    // Never inside a tag of a documentation comment.
    private static int WordBreak(string line, int margin) => Enumerable.Range(margin + 1, Width - margin).LastOrDefault(
        i => line[i] == ' ' && line.LastIndexOf('<', i) <= line.LastIndexOf('>', i));

    /// <summary>The last of the places that are least deep in brackets, and have the loosest operator.</summary>
    private static int CodeBreak(string line, int margin)
    {
        (int best, int bestRank, int depth, char quote) = (0, int.MaxValue, 0, '\0');
        for (int i = 0; i < Width; i++)
        {
            char letter = line[i];
            if (quote != '\0' || letter is '"' or '\'')
            {
                i += letter == '\\' ? 1 : 0;
                quote = quote == '\0' ? letter : letter == quote ? '\0' : quote;
                continue;
            }

            depth += letter is '(' or '[' ? 1 : letter is ')' or ']' ? -1 : 0;
            int joint = Array.FindIndex(Joints, text => string.CompareOrdinal(line, i, text, 0, text.Length) == 0);

            // An assignment is the last resort, as the line after it would be nearly as long.
            int rank = joint == Joints.Length - 1 ? 1000 : (depth * Joints.Length) + joint;
            if (joint >= 0 && i > margin + ShortestPiece && rank <= bestRank)
            {
                (best, bestRank) = (i + (joint == 0 ? 1 : joint == Joints.Length - 1 ? 2 : 0), rank);
            }
        }

        return best;
    }
}

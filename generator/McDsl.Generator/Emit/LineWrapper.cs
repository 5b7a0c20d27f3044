using System.Text;

namespace McDsl.Generator.Emit;

/// <summary>Breaks the long lines of generated code: comments between words, and code at its loosest joint.</summary>
internal static class LineWrapper
{
    private const int Width = 120;
    private const int ShortestPiece = 16;

    private static readonly string[] Joints =
        [" Notice(", ", ", " || ", " && ", " | ", " & ", " + ", " - ", " * ", " / ", " = "];

    public static string Wrap(string text)
    {
        var result = new StringBuilder(text.Length + (text.Length / 8));
        foreach (string line in text.TrimEnd('\n').Split('\n'))
        {
            bool isLeft = line.Length <= Width || line.Contains("$\"") || line.Contains("@\"");
            result.Append(isLeft ? line : string.Join("\n", Pieces(line))).Append('\n');
        }

        return result.ToString();
    }

    private static IEnumerable<string> Pieces(string text)
    {
        string indent = text.Substring(0, text.Length - text.TrimStart(' ').Length);
        string marker = string.Concat(text.Skip(indent.Length).TakeWhile(letter => letter == '/'));
        (string start, int done) = ("", 0);
        for (int depth = 0, margin = indent.Length; start.Length + text.Length - done > Width && margin < Width / 2;)
        {
            // A break looks only a little past the width, and copying all the rest would take quadratic time.
            string line = start + text.Substring(done, Math.Min(2 * Width, text.Length - done));
            int at = marker.Length > 0 ? WordBreak(line, margin + marker.Length) : CodeBreak(line, margin, ref depth);
            if (at == 0)
            {
                break;
            }

            yield return line.Substring(0, at).TrimEnd();
            done += line.Length - start.Length - line.Substring(at).TrimStart().Length;
            start = indent + (marker.Length > 0 ? marker + " " : new string(' ', 4 * Math.Max(1, depth)));
            margin = start.Length;
        }

        yield return start + text.Substring(done);
    }

    // Never inside a tag of a documentation comment.
    private static int WordBreak(string line, int margin) => Enumerable.Range(margin + 1, Width - margin).LastOrDefault(
        i => line[i] == ' ' && line.LastIndexOf('<', i) <= line.LastIndexOf('>', i));

    /// <summary>The last of the places that are least deep in brackets, and have the loosest operator.</summary>
    private static int CodeBreak(string line, int margin, ref int depthAtBreak)
    {
        (int best, int bestRank, int depth, char quote) = (0, int.MaxValue, depthAtBreak, '\0');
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
            int joint = letter is ' ' or ',' ? JointAt(line, i) : -1;

            // An assignment is the last resort, as the line after it would be nearly as long.
            int rank = joint == Joints.Length - 1 ? 1000 : (depth * Joints.Length) + joint;
            if (joint >= 0 && i > margin + ShortestPiece && rank <= bestRank)
            {
                best = i + (letter == ',' ? 1 : joint == Joints.Length - 1 ? 2 : 0);
                (bestRank, depthAtBreak) = (rank, depth);
            }
        }

        return best;
    }

    /// <summary>Its place in <see cref="Joints"/>, or -1. The comma between type arguments is not one.</summary>
    private static int JointAt(string line, int at)
    {
        bool Has(string text) => string.CompareOrdinal(line, at, text, 0, text.Length) == 0;
        return Has(", long>") || Has(", double>") ? -1 : Array.FindIndex(Joints, Has);
    }
}

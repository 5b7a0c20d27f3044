using System.Text;

namespace McDsl.Generator.Emit;

/// <summary>
/// Spells the library types that generated code names. Each is written between marks, which <see cref="Resolve"/> turns
/// into the short name, or the full one where the user's code gives the short one another meaning.
/// </summary>
internal static class Library
{
    public const string Open = "\u0001";
    public const string Close = "\u0002";

    /// <summary>One of the names in <see cref="LibraryNames.NamespaceOf"/>.</summary>
    public static string Name(string name) => Open + name + Close;

    /// <summary>Removes the marks, and collects the namespaces that the short names need.</summary>
    public static string Resolve(string text, IReadOnlyCollection<string> shadowed, ISet<string> usings)
    {
        var result = new StringBuilder(text.Length);
        int done = 0;
        for (int open; (open = text.IndexOf(Open[0], done)) >= 0;)
        {
            int close = text.IndexOf(Close[0], open);
            string name = text.Substring(open + 1, close - open - 1);
            result.Append(text, done, open - done);
            if (shadowed.Contains(name))
            {
                result.Append("global::").Append(LibraryNames.NamespaceOf[name]).Append('.');
            }
            else
            {
                usings.Add(LibraryNames.NamespaceOf[name]);
            }

            result.Append(name);
            done = close + 1;
        }

        return result.Append(text, done, text.Length - done).ToString();
    }
}

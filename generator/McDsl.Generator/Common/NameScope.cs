using Microsoft.CodeAnalysis.CSharp;

namespace McDsl.Generator.Common;

/// <summary>
/// Hands out identifiers that differ from each other, and from the names that generated code relies on.
/// </summary>
internal sealed class NameScope(Func<string, bool> isTaken)
{
    private readonly HashSet<string> _given = [];
    private readonly Dictionary<string, int> _suffixes = [];

    public bool Contains(string name) => _given.Contains(name) || isTaken(name);

    public string Take(string wanted)
    {
        // A name made from _10y has lost its underscore.
        wanted = SyntaxFacts.IsIdentifierStartCharacter(wanted.FirstOrDefault()) ? wanted : "_" + wanted;
        string name = wanted;
        while (Contains(name) || LibraryNames.NamespaceOf.ContainsKey(name) || name == "_"
            || SyntaxFacts.GetContextualKeywordKind(name) is SyntaxKind.VarKeyword or SyntaxKind.AwaitKeyword)
        {
            _suffixes[wanted] = _suffixes.TryGetValue(wanted, out int last) ? last + 1 : 2;
            name = wanted + Syntax.Number(_suffixes[wanted]);
        }

        _given.Add(name);
        return Syntax.Identifier(name);
    }
}

namespace McDsl.Results;

/// <summary>Looks up and lists the names in a result.</summary>
internal static class NameList
{
    private const int MostShown = 30;

    /// <param name="names">Those that the result has.</param>
    /// <param name="name">The user's.</param>
    /// <param name="parameter">The parameter that it came in.</param>
    /// <param name="advice">Ends the message if the name is unknown.</param>
    public static int Find(IReadOnlyList<string> names, string name, string parameter, string advice)
    {
        ArgumentNullException.ThrowIfNull(name, parameter);
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
            {
                return i;
            }
        }

        string known = names.Count == 0 ? "no names" : Join(names, MostShown);
        throw new ArgumentException($"This result has nothing named {name}. It has {known}. {advice}", parameter);
    }

    public static string Join(IReadOnlyList<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? " and more" : "");
}

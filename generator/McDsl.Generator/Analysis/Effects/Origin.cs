namespace McDsl.Generator.Analysis;

/// <summary>Whose storage a reference leads to, from least to most troublesome to write.</summary>
internal enum Owner
{
    /// <summary>Made during this evaluation.</summary>
    Sample,

    /// <summary>An input, or a struct inside the model: a thread's copy of the model has its own.</summary>
    Copy,

    /// <summary>The model itself.</summary>
    Model,

    /// <summary>An array of values that the model holds, which can be copied for each thread.</summary>
    ModelArray,

    /// <summary>Something that we have lost track of. The runtime watches for writes to it.</summary>
    Unknown,

    /// <summary>Anything else.</summary>
    Shared,
}

/// <param name="Owner">Whose it is.</param>
/// <param name="Names">The members that it was reached through, with spaces between.</param>
internal readonly record struct Origin(Owner Owner, string? Names = null)
{
    public static Origin operator |(Origin a, Origin b)
    {
        if (a.Owner != b.Owner || a.Names == b.Names)
        {
            return a.Owner > b.Owner ? a : b;
        }

        var names = new SortedSet<string>($"{a.Names} {b.Names}".Split(' '), StringComparer.Ordinal);
        return new(a.Owner, string.Join(" ", names).Trim());
    }
}

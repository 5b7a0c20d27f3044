namespace McDsl.Clustering;

/// <summary>What comes first in a value, unless it is of a struct's own type and so can be nothing else.</summary>
internal enum StateTag : byte
{
    Null,
    Text,

    /// <summary>An object that both ends have, by its number.</summary>
    Known,

    /// <summary>
    /// A type, then a struct's fields or an array's bounds. An object's contents come later, in turn.
    /// </summary>
    New,

    /// <summary>A method of a distribution, and its target.</summary>
    Function,
}

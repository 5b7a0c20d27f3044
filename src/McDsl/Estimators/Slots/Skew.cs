namespace McDsl.Estimators;

/// <summary>What an interval does about the skew of its estimate.</summary>
internal enum Skew
{
    /// <summary>It is symmetric, and has a warning as soon as the skew matters.</summary>
    Ignored,

    /// <summary>
    /// The side that the estimate is skewed to is longer by the first term of the Cornish-Fisher expansion, so it bears
    /// more skew before it needs a warning.
    /// </summary>
    Followed,

    /// <summary>
    /// The same, where a few extreme samples cause the skew. No design tames those, so the term keeps its size.
    /// </summary>
    FromExtremes,
}

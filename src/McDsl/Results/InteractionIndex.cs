namespace McDsl;

/// <summary>The share of an output's variance that some inputs cause together, and no fewer of them do.</summary>
/// <param name="Inputs">The inputs' names.</param>
/// <param name="Index">The share.</param>
public readonly record struct InteractionIndex(IReadOnlyList<string> Inputs, Estimate Index);

namespace McDsl.Execution;

/// <summary>
/// A part of a design, for an estimator that changes its reducer on the way. The default is all of it.
/// </summary>
/// <param name="FirstBlock">Where the pass before ended.</param>
/// <param name="EndBlock">Where this one ends, unless the run ends first.</param>
/// <param name="Earlier">The samples before <paramref name="FirstBlock"/>, as a summary of this pass's reducer.</param>
internal readonly record struct Pass(long FirstBlock, long? EndBlock, ReadOnlyMemory<double> Earlier = default);

namespace McDsl.Estimators;

/// <summary>A point in the unit cube: a base point, with one coordinate moved or some rare flags raised.</summary>
/// <param name="Base">Which base point. The first has every input at its median.</param>
/// <param name="Column">The coordinate that is moved, or -1.</param>
/// <param name="Level">Where it is moved to, from 0 to 1.</param>
/// <param name="Flags">A bit for each of <see cref="ProbePoints.Flags"/> that takes its rare value.</param>
internal readonly record struct Probe(int Base, int Column, double Level, int Flags = 0);

/// <summary>A column whose law nearly always gives one value.</summary>
/// <param name="Column">In the batch.</param>
/// <param name="Level">A level at which it gives another.</param>
/// <param name="Probability">Of leaving the usual value on that side.</param>
internal readonly record struct RareFlag(int Column, double Level, double Probability);

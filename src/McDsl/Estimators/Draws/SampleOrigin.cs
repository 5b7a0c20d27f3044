using McDsl.Designs;

namespace McDsl.Estimators;

/// <summary>How a set of samples was drawn.</summary>
/// <param name="Structure">The design's.</param>
/// <param name="Units">For each sample, what was drawn independently with it; null if each sample was.</param>
/// <param name="Seed">The run's.</param>
/// <param name="Blank">What every estimate from the samples shares.</param>
internal sealed record SampleOrigin(SampleStructure Structure, int[]? Units, long Seed, Estimate Blank);

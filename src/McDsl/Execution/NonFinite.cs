namespace McDsl;

/// <summary>What a run does when an output is NaN or infinite.</summary>
public enum NonFinite
{
    /// <summary>End the run with a <see cref="SampleException"/>.</summary>
    Throw,

    /// <summary>
    /// Leave the sample out and set <see cref="EstimateWarnings.SkippedSamples"/>. A mean is then conditional on a
    /// finite output, and an integral covers the region where it is finite.
    /// </summary>
    Skip,
}

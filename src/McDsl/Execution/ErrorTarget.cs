namespace McDsl.Execution;

/// <summary>
/// Decides when to test a run's error against its target. The points depend only on the results so far, never on
/// timing, so a run stops at the same sample on any machine.
/// </summary>
internal struct ErrorTarget(in RunOptions options)
{
    /// <summary>Before this, a spread that happens to be small would too often end the run.</summary>
    public const int FirstTest = 128;

    // A heavy tail hides by chance for a while, and a run that stopped just then would be too low and too sure of it.
    private const EstimateWarnings Lingering = EstimateWarnings.HeavyTail | EstimateWarnings.DegenerateWeights;
    private const int CleanGrowth = 4;

    private readonly double _absolute = options.AbsoluteError ?? 0;
    private readonly double _relative = options.RelativeError ?? 0;

    public Doubts Doubts { get; set; }

    /// <summary>Takes in a test, and adds the doubts of recent ones until the run has grown well past them.</summary>
    public Estimate Remember(in Estimate estimate)
    {
        if ((estimate.Warnings & Lingering) != 0)
        {
            Doubts = new((int)(estimate.Warnings & Lingering), estimate.Samples);
        }

        return estimate.Samples / CleanGrowth < Doubts.Samples
            ? estimate with { Warnings = estimate.Warnings | (EstimateWarnings)Doubts.Warnings }
            : estimate;
    }

    public readonly bool IsMetBy(in Estimate estimate) => estimate.HalfWidth <= Tolerance(estimate);

    /// <summary>The samples that the target needs if the error falls as one over their root.</summary>
    public readonly double SamplesNeeded(in Estimate estimate)
    {
        double ratio = estimate.HalfWidth / Tolerance(estimate);
        return ratio > 0 ? estimate.Samples * ratio * ratio : double.PositiveInfinity;
    }

    /// <summary>Aims at the samples needed, but trusts that forecast for one doubling at most.</summary>
    public readonly long NextTest(in Estimate estimate, bool isSound)
    {
        double samples = estimate.Samples;
        return (long)Math.Clamp(SamplesNeeded(estimate), samples * (isSound ? 1.01 : 1.25), 2 * samples) + 1;
    }

    private readonly double Tolerance(in Estimate estimate) =>
        Math.Max(_absolute, _relative * Math.Abs(estimate.Value));
}

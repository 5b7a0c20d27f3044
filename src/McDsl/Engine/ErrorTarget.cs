namespace McDsl.Engine;

/// <summary>
/// Decides when to test a run's error against its target. The points depend only on the results so far, never on
/// timing, so a run stops at the same sample on any machine.
/// </summary>
internal readonly struct ErrorTarget(in RunOptions options)
{
    /// <summary>Before this, a spread that happens to be small would too often end the run.</summary>
    public const int FirstTest = 128;

    private readonly double _absolute = options.AbsoluteError ?? 0;
    private readonly double _relative = options.RelativeError ?? 0;

    public bool IsMetBy(in Estimate estimate) => estimate.HalfWidth <= Tolerance(estimate);

    /// <summary>The samples that the target needs if the error falls as one over their root.</summary>
    public double SamplesNeeded(in Estimate estimate)
    {
        double ratio = estimate.HalfWidth / Tolerance(estimate);
        return ratio > 0 ? estimate.Samples * ratio * ratio : double.PositiveInfinity;
    }

    /// <summary>Aims at the samples needed, but trusts that forecast for one doubling at most.</summary>
    public long NextTest(in Estimate estimate, bool isSound)
    {
        double samples = estimate.Samples;
        return (long)Math.Clamp(SamplesNeeded(estimate), samples * (isSound ? 1.01 : 1.25), 2 * samples) + 1;
    }

    private double Tolerance(in Estimate estimate) => Math.Max(_absolute, _relative * Math.Abs(estimate.Value));
}

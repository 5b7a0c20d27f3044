using McDsl.Engine;
using McDsl.Estimators;

namespace McDsl.Sampling;

/// <summary>
/// A design whose points depend on the model's values at earlier ones. A block of any length is taken whole by one
/// thread, which steps and evaluates in turn. <see cref="Design.Fill"/> gives only its first step's points.
/// </summary>
internal abstract class SteppedDesign : Design
{
    /// <summary>Takes the design through its passes. Returns the reducer's summary, and the last headline.</summary>
    public abstract (double[] Summary, Estimate Headline) Reduce(PilotedReducer reducer, Scheduler scheduler);

    /// <summary>Writes a block's summary into one that is empty, unless the clock runs out first.</summary>
    public abstract bool TrySummarize(
        Worker worker, Batch batch, in Block block, RunClock? clock, Span<double> summary);
}

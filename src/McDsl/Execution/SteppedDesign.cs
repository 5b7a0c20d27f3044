using McDsl.Designs;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// A design whose points depend on the model's values at earlier ones. A block of any length is taken whole by one
/// thread, which steps and evaluates in turn. <see cref="Design.Fill"/> gives only its first step's points.
/// </summary>
internal abstract class SteppedDesign : Design
{
    public sealed override bool MaySliceBlocks => false;

    /// <summary>Writes a block's summary into one that is empty, unless the clock runs out first.</summary>
    public abstract bool TrySummarize(
        Worker worker, Batch batch, in Block block, RunClock? clock, Span<double> summary);
}

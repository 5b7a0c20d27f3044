using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// The half of an estimator that the engine drives: it boils blocks down to summaries and merges those. A summary is a
/// fixed number of doubles, all 0 when empty. All threads share the reducer, so it does not change during a run.
/// </summary>
internal abstract class Reducer
{
    // No number of samples would lift these.
    private const EstimateWarnings Incurable =
        EstimateWarnings.MissingSupport | EstimateWarnings.SkippedSamples | EstimateWarnings.OutOfRange;

    public abstract int SummaryLength { get; }

    /// <summary>How many columns of working space <see cref="Summarize"/> needs.</summary>
    public abstract int ScratchColumns { get; }

    /// <summary>If not 0, the block's columns are this many failure modes: see <see cref="MarginLoop"/>.</summary>
    public virtual int Modes => 0;

    /// <summary>Whatever gives a summary its meaning and may change with the run's budget.</summary>
    public virtual ReadOnlySpan<double> Settings => [];

    /// <summary>
    /// How many outputs, from the first, may be NaN or infinite when the user asks to skip such samples.
    /// </summary>
    public virtual int SkippableOutputs => int.MaxValue;

    /// <summary>How many outputs, from the first, are left for a <see cref="SteppedDesign"/> to check.</summary>
    public virtual int OutputsCheckedByDesign => 0;

    /// <summary>
    /// Whether skippable outputs need never be finite, and a sample at which the model throws gets NaN.
    /// </summary>
    public virtual bool ForgivesFailures => false;

    /// <summary>
    /// Whether its points are chosen to explore the model, and no estimate averages them. What the model meets there
    /// is no cause for a warning.
    /// </summary>
    public virtual bool IsExploratory => false;

    /// <summary>If set, a translated loop fails once a vector of samples has gone round this often.</summary>
    public virtual long? MostLoopTrips => null;

    /// <summary>Sees each batch of inputs once it is drawn. Threads that share a block each draw it.</summary>
    public virtual void Observe(Batch batch)
    {
    }

    /// <summary>
    /// Writes the summary of a block into one that is empty. The block's count is less than planned when a time limit
    /// or a progress report falls within it, so its values must stay as they are.
    /// </summary>
    public abstract void Summarize(in Block block, BlockValues values, Span<double> scratch, Span<double> summary);

    /// <summary>Adds to a summary that of the samples that follow it.</summary>
    public abstract void Merge(Span<double> summary, ReadOnlySpan<double> following);

    /// <summary>The figure that progress shows and that an error target applies to.</summary>
    public abstract Estimate Headline(ReadOnlySpan<double> summary);

    /// <summary>Whether the headline's interval is sound enough to stop on.</summary>
    public virtual bool MayStopOn(in Estimate headline) => (headline.Warnings & ~Incurable) == 0;
}

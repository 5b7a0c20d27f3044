using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Estimators;

/// <summary>
/// A reducer that must see some samples before it can sum any: to find a centre, a unit or a grid. Those are the first
/// samples of the run's own design and count like the rest, so a pilot wastes no evaluation.
/// </summary>
internal abstract class PilotedReducer(SamplePlan plan) : Reducer
{
    public SamplePlan Plan => plan;

    /// <summary>The pilot is the fewest blocks that hold this many samples.</summary>
    public abstract int PilotSamples { get; }

    /// <summary>Sets the reducer up, whatever it was set up with before.</summary>
    public abstract void Calibrate(Pilot pilot);

    /// <summary>After how many samples in all it wants to <see cref="Refine"/>, given the number so far.</summary>
    public virtual long NextRefinement(long samples) => long.MaxValue;

    /// <summary>Sets the reducer up again between two passes, and returns the summary in its new form.</summary>
    public virtual double[] Refine(double[] summary) => summary;

    public override bool MayStopOn(in Estimate headline) =>
        base.MayStopOn(headline with { Warnings = plan.BlindSpots?.WorthWaitingFor(headline) ?? headline.Warnings });

    protected static Span<double> Column(Span<double> scratch, int column) =>
        scratch.Slice((BlockWeights.ScratchColumns + column) * BlockValues.Stride, BlockValues.Stride);
}

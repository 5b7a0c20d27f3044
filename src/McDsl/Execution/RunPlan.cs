using McDsl.Designs;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>What one call of an estimator was asked to do. Nothing in it changes once a pass has begun.</summary>
/// <param name="Model">The user's instance.</param>
/// <param name="Estimator">The name of the generated method.</param>
/// <param name="Options">The user's.</param>
/// <param name="Traits">The kernel's, as far as they hold for this instance of the model.</param>
/// <param name="Cancellation">The user's.</param>
internal readonly record struct RunPlan(
    object Model, string Estimator, RunOptions Options, KernelTraits Traits, CancellationToken Cancellation)
{
    /// <summary>How the user asked for the points to be chosen.</summary>
    public SamplingMethod Method { get; init; }

    /// <summary>Set if the run is to find its own biasing density.</summary>
    public EventMargin? Event { get; init; }
}

/// <summary>How far an event is from happening.</summary>
/// <param name="Find">Evaluates the margin on a copy of the model.</param>
/// <param name="ModeNames">The user's own words for each failure mode.</param>
internal readonly record struct EventMargin(Func<object, Margins, Margin> Find, string[] ModeNames);

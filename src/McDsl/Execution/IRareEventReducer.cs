namespace McDsl.Execution;

/// <summary>
/// A reducer whose samples come from a density that reaches far past the event on purpose. What the model meets out
/// there is cause for a warning only if the sample's weight matters beside the event.
/// </summary>
internal interface IRareEventReducer
{
    /// <summary>The event's probability as the search saw it, which is the typical weight of a hit; or 0.</summary>
    double RoughProbability { get; }
}

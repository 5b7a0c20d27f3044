namespace McDsl.Execution;

/// <summary>
/// A silo's part. An estimator is a fixed function of its passes' outcomes, so a call that is told the client's follows
/// it from pass to pass, and needs no code of its own for that.
/// </summary>
internal interface IFollower : IClusterRole
{
    /// <summary>Does work for the client until that has ended the pass, which it may have already.</summary>
    PassOutcome Serve(SharedPass pass);
}

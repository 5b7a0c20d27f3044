namespace McDsl.Execution;

/// <summary>
/// The client's part. Its scheduler decides everything as in a local run, but gets its blocks from here.
/// </summary>
internal interface IDispatcher : IClusterRole, IDisposable
{
    /// <summary>Starts on a pass that a checkpoint cannot answer, from where its tree and window are.</summary>
    void Begin(SharedPass pass);

    /// <summary>Lets work be handed out up to a block.</summary>
    /// <param name="end">Where the run may end.</param>
    /// <param name="keepsLast">Whether the block before that must go through the window.</param>
    void Aim(long end, bool keepsLast);

    /// <summary>Waits a moment for answers, and takes in those that are next in order and before a block.</summary>
    void Collect(long end);

    /// <summary>Hands out nothing new, and waits a while to see if the work that is next in order fails.</summary>
    void AwaitNextPart(double seconds);

    /// <summary>Ends a pass, whether or not it was begun here.</summary>
    void End(PassOutcome outcome);
}

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>
    /// Calls an estimator on a thread of its own, since it would hold a thread of the pool for too long.
    /// </summary>
    public static Task<TResult> InBackground<TResult>(
        Func<RunOptions, CancellationToken, TResult> estimator,
        RunOptions options,
            CancellationToken cancellationToken) =>
        Task.Factory.StartNew(
            () => estimator(options, cancellationToken),
            cancellationToken,
            TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach
                | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);
}

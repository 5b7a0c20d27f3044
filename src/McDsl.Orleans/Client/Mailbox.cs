namespace McDsl.Clustering;

/// <summary>
/// Brings the results of calls to the run's own thread, so that nothing else on the client needs a lock.
/// </summary>
internal sealed class Mailbox(TimeProvider clock)
{
    private readonly Queue<Action> _letters = [];
    private readonly long _started = clock.GetTimestamp();

    /// <summary>In seconds.</summary>
    public double Now => clock.GetElapsedTime(_started).TotalSeconds;

    /// <summary>
    /// Makes a call on the thread pool, since the run's thread may be a UI's or a grain's, and is about to wait.
    /// </summary>
    public void Call<T>(Func<Task<T>> call, Action<T> onResult, Action<Exception> onFailure) => Task.Run(async () =>
    {
        try
        {
            T result = await call().ConfigureAwait(false);
            Post(() => onResult(result));
        }
        catch (Exception fault)
        {
            Post(() => onFailure(fault));
        }
    });

    /// <summary>Acts on all that has come, after waiting a while if nothing has.</summary>
    public void Open(TimeSpan wait)
    {
        Action[] letters;
        lock (_letters)
        {
            if (_letters.Count == 0)
            {
                Monitor.Wait(_letters, wait);
            }

            letters = [.. _letters];
            _letters.Clear();
        }

        Array.ForEach(letters, letter => letter());
    }

    private void Post(Action letter)
    {
        lock (_letters)
        {
            _letters.Enqueue(letter);
            Monitor.Pulse(_letters);
        }
    }
}

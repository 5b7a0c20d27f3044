namespace McDsl.Distributions;

/// <summary>
/// The token of the run that this thread is working for. Laws are shared between runs, and build their tables behind
/// public members that take no token, so this is how that work learns of a cancellation. Whatever checks it must leave
/// its tables fit for the next run to build again.
/// </summary>
internal static class AmbientCancellation
{
    [ThreadStatic]
    private static CancellationToken _token;

    public static CancellationToken Token => _token;

    public static void ThrowIfRequested() => _token.ThrowIfCancellationRequested();

    /// <summary>Sets the token until the scope is disposed.</summary>
    public static Scope Enter(CancellationToken token)
    {
        var scope = new Scope(_token);
        _token = token;
        return scope;
    }

    public readonly ref struct Scope(CancellationToken outer)
    {
        public void Dispose() => _token = outer;
    }
}

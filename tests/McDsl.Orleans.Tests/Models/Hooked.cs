namespace McDsl.Tests;

/// <summary>
/// Calls something of each process's own at every sample, by which a test counts, delays or stops a silo.
/// </summary>
[MonteCarlo]
internal sealed partial class Hooked(Action hook = null)
{
    // The engine does not look inside a Lazy. If it saw the hook's counters change, it would keep threads apart.
    [NonSerialized] private readonly Lazy<Action> _hook = new(() => hook);

    [Normal(0, 1)] public double X { get; set; }

    [Mean, Quantiles(0.9)]
    public double Square()
    {
        _hook.Value?.Invoke();
        return X * X;
    }
}

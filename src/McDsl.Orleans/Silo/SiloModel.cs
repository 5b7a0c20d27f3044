using System.Reflection;

namespace McDsl.Clustering;

/// <summary>
/// A job's instance of the model. It is made by the first call that needs it, and goes with the last.
/// </summary>
internal sealed class SiloModel(JobHost host, JobOrder order)
{
    private readonly Lock _gate = new();
    private (object Instance, MethodInfo Estimator)? _ready;
    private object? _owned;
    private int _calls;

    public JobHost Host => host;

    public JobOrder Order => order;

    public void Hold() => Interlocked.Increment(ref _calls);

    public void Release()
    {
        try
        {
            switch (Interlocked.Decrement(ref _calls) == 0 ? _owned : null)
            {
                case IDisposable owned:
                    owned.Dispose();
                    break;
                case IAsyncDisposable owned:
                    // The call has a thread of its own, which may wait.
                    owned.DisposeAsync().AsTask().GetAwaiter().GetResult();
                    break;
            }
        }
        catch (Exception fault)
        {
            host.LogBadDisposal(order.Model, fault);
        }
    }

    /// <summary>Makes the client's call.</summary>
    /// <exception cref="ClusterException">The silo refuses it, for a reason that follows its name.</exception>
    public void Invoke(Cluster follower, CancellationToken cancellation)
    {
        (object instance, MethodInfo estimator) = Prepare();
        RunOptions options = order.Options.Unpack() with { Threads = host.Models.Threads, Cluster = follower };
        estimator.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, [options, cancellation], null);
    }

    private (object, MethodInfo) Prepare()
    {
        lock (_gate)
        {
            return _ready ??= Make();
        }
    }

    private (object, MethodInfo) Make()
    {
        if (order.Version != JobOrder.OwnVersion)
        {
            throw new ClusterException(JobOrder.Mismatch(JobOrder.OwnVersion, order.Version));
        }

        ServedModel served = host.Models.Find(order.Model)
            ?? throw new ClusterException(
                $"does not serve {order.Model}. List it with Serve in the silo's call of AddMcDsl.");
        MethodInfo estimator = JobOrder.FindEstimator(served.Type, order.Declarer, order.Estimator)
            ?? throw new ClusterException(
                $"has another version of the code of {order.Model}, without {order.Estimator}.");
        object instance = served.Create(host.Services);
        _owned = served.IsConstructed ? instance : null;
        order.State.Apply(instance, estimator);
        return (instance, estimator);
    }
}

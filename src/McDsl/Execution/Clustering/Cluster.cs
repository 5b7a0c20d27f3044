using McDsl.Execution;

namespace McDsl;

/// <summary>
/// Other processes that evaluate a model, for <see cref="RunOptions.Cluster"/>. The package McDsl.Orleans makes one
/// from an Orleans client. One serves any number of runs at once.
/// </summary>
public abstract class Cluster
{
    private protected Cluster()
    {
    }

    /// <summary>
    /// An <see cref="IDispatcher"/> or an <see cref="IFollower"/>, which has not yet touched the network.
    /// </summary>
    internal abstract IClusterRole RoleOf(Call call);
}

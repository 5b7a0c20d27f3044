using McDsl.Execution;

namespace McDsl.Clustering;

/// <summary>A cluster as its client sees it.</summary>
/// <param name="transport">Reaches the silos.</param>
/// <param name="patience">How long a run goes on while no silo answers.</param>
internal sealed class ClientCluster(ITransport transport, TimeSpan patience) : Cluster
{
    public ITransport Transport => transport;

    public TimeSpan Patience => patience;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    internal override IClusterRole RoleOf(Call call) => new Dispatcher(this, call);
}

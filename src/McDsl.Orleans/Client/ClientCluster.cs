using McDsl.Runtime;

namespace McDsl.Clustering;

/// <summary>A cluster as its client sees it.</summary>
/// <param name="transport">Reaches the silos.</param>
/// <param name="patience">How long a run goes on while no silo answers.</param>
internal sealed class ClientCluster(ITransport transport, TimeSpan patience) : Cluster
{
    public ITransport Transport => transport;

    public TimeSpan Patience => patience;

    /// <summary>
    /// The route by which the last list of silos came. Runs share it, so that each does not activate a grain.
    /// </summary>
    public Guid RosterRoute { get; set; } = Guid.NewGuid();

    internal override IClusterRole RoleOf(Run run) => new Dispatcher(this, run);
}

using McDsl.Clustering;
using Microsoft.Extensions.DependencyInjection;

namespace McDsl;

/// <summary>Lets an Orleans silo evaluate models, and a client run them there.</summary>
public static class OrleansExtensions
{
    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(30);

    /// <summary>Makes a silo evaluate some models for any client that can reach it. It refuses all others.</summary>
    /// <param name="silo">The silo's builder.</param>
    /// <param name="configure">Lists the models. If this method is called again, the lists add up.</param>
    public static ISiloBuilder AddMcDsl(this ISiloBuilder silo, Action<SiloModels> configure)
    {
        ArgumentNullException.ThrowIfNull(silo);
        ArgumentNullException.ThrowIfNull(configure);
        if (silo.Services.FirstOrDefault(service => service.ServiceType == typeof(SiloModels))?.ImplementationInstance
            is not SiloModels models)
        {
            silo.Services.AddSingleton(models = new SiloModels()).AddSingleton<JobHost>();
            silo.AddGrainService<JobService>();
        }

        configure(models);
        return silo;
    }

    /// <summary>Gives the silos that a client is connected to, for <see cref="RunOptions.Cluster"/>.</summary>
    /// <param name="client">An <c>IClusterClient</c>, or a silo's own grain factory.</param>
    /// <param name="patience">
    /// How long a run waits while no silo serves it, before it throws a <see cref="ClusterException"/>. The default is
    /// 30 seconds. It may be <see cref="Timeout.InfiniteTimeSpan"/>.
    /// </param>
    public static Cluster AsCluster(this IGrainFactory client, TimeSpan? patience = null)
    {
        ArgumentNullException.ThrowIfNull(client);
        TimeSpan wait = patience == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : patience ?? UsualPatience;
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(wait, TimeSpan.Zero, nameof(patience));
        return new ClientCluster(OrleansTransport.Of(client), wait);
    }
}

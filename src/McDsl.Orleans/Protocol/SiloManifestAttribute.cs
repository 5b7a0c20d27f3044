using Microsoft.Extensions.DependencyInjection;
using Orleans.Metadata;

namespace McDsl.Clustering;

/// <summary>
/// Says in a silo's manifest, which Orleans gives to all the others, what it has of McDsl. So a gateway knows which
/// silos can serve without a call to any, which one that lacks the package would log as an error.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SiloManifestAttribute : Attribute, IGrainPropertiesProviderAttribute
{
    private const string VersionKey = "mcdsl-version", ServesKey = "mcdsl-serves";

    // The one release that wrote neither key.
    private const string FirstVersion = "0.1.0";

    public static ListedSilo Read(SiloAddress silo, ClusterManifest cluster)
    {
        string name = silo.ToParsableString();
        if (!cluster.Silos.TryGetValue(silo, out GrainManifest? manifest))
        {
            // It has only just joined. If it is of another version, it will say so itself.
            return new(name, Obstacle: null, CanRelay: false);
        }

        if (!manifest.Grains.TryGetValue(GrainType.Create(GatewayGrain.TypeName), out GrainProperties? gateway))
        {
            return new(name, "does not have the package McDsl.Orleans.", CanRelay: false);
        }

        string version = gateway.Properties.GetValueOrDefault(VersionKey, FirstVersion);
        return version != JobOrder.OwnVersion ? new(name, JobOrder.Mismatch(version, JobOrder.OwnVersion), false)
            : gateway.Properties.ContainsKey(ServesKey) ? new(name, Obstacle: null, CanRelay: true)
            : new(name, "serves no models, as it has not called AddMcDsl.", CanRelay: true);
    }

    public void Populate(
        IServiceProvider services, Type grainClass, GrainType grainType, Dictionary<string, string> properties)
    {
        properties[VersionKey] = JobOrder.OwnVersion;
        if (services.GetService<SiloModels>() is not null)
        {
            properties[ServesKey] = "true";
        }
    }
}

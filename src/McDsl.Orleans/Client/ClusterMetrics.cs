using System.Diagnostics.Metrics;

namespace McDsl.Clustering;

/// <summary>What a client publishes of its runs, for dotnet-counters or OpenTelemetry.</summary>
internal static class ClusterMetrics
{
    private static readonly Meter Meter = new("McDsl.Orleans", JobOrder.OwnVersion);

    private static readonly Counter<long> Items =
        Meter.CreateCounter<long>("mcdsl.cluster.items", "{item}", "Work items, by the silo that answered first.");

    private static readonly Counter<long> Samples =
        Meter.CreateCounter<long>("mcdsl.cluster.samples", "{sample}", "The samples in those items.");

    private static readonly Counter<long> Repeats =
        Meter.CreateCounter<long>("mcdsl.cluster.repeats", "{item}", "Further copies of those items.");

    public static void Count(string silo, long samples, int repeats)
    {
        KeyValuePair<string, object?> tag = new("silo", silo);
        Items.Add(1, tag);
        Samples.Add(samples, tag);
        Repeats.Add(repeats, tag);
    }
}

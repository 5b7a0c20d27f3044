using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;

namespace McDsl.Samples;

/// <summary>Times two one-thread silos against two local threads, and measures what the client spends on them.</summary>
internal static class Benchmark
{
    private const int Silos = 2;
    private const double Seconds = 12, WarmUpSeconds = 2;

    /// <summary>Returns whether the two results are the same.</summary>
    public static bool Run(Cluster cluster, bool quantiles)
    {
        var beam = new Beam();
        string Call(RunOptions options) =>
            JsonSerializer.Serialize<object>(quantiles ? beam.QuantilesOfDeflection(options) : beam.MeanOfDeflection(options));

        var local = new RunOptions { Samples = 100_000_000, Threads = Silos };
        Call(local);
        double rate = local.Samples.Value / Time(() => Call(local)).Seconds;
        Call(new() { Samples = (long)(WarmUpSeconds * rate), Cluster = cluster });
        local = local with { Samples = (long)(Seconds * rate) };
        (string expected, double localSeconds, _) = Time(() => Call(local));

        long items = 0;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "mcdsl.cluster.items")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, count, _, _) => items += count);
        listener.Start();
        (string actual, double seconds, double processor) = Time(() => Call(local with { Cluster = cluster }));

        double cost = processor / items, itemsPerSilo = items / seconds / Silos;
        Console.WriteLine($"Samples                {local.Samples:N0}");
        Console.WriteLine($"Two local threads      {localSeconds:F2} s");
        Console.WriteLine($"Two one-thread silos   {seconds:F2} s, {localSeconds / seconds:P1} of the local speed");
        Console.WriteLine($"Work items             {items}, {itemsPerSilo:F1} a second for each silo");
        Console.WriteLine($"Client processor time  {processor:F3} s, {cost * 1e3:F2} ms an item");
        Console.WriteLine($"Silos for one core     {1 / (cost * itemsPerSilo):F0}");
        Console.WriteLine($"Same bits              {actual == expected}");
        return actual == expected;
    }

    private static (string Result, double Seconds, double Processor) Time(Func<string> call)
    {
        (long started, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        string result = call();
        return (result, Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds);
    }
}

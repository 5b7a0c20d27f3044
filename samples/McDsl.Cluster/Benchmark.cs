using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace McDsl.Samples;

/// <summary>Measures two one-thread silos.</summary>
internal static class Benchmark
{
    private const int Silos = 2;

    private static readonly Beam Model = new();

    /// <summary>
    /// Times one run on the silos and on as many local threads. Returns whether the results are the same.
    /// </summary>
    public static bool Speed(Cluster cluster)
    {
        var warmUp = new RunOptions { Samples = long.MaxValue, Threads = Silos, TimeLimit = TimeSpan.FromSeconds(2) };
        Model.MeanOfDeflection(warmUp with { Cluster = cluster });
        Model.MeanOfDeflection(warmUp);

        var options = new RunOptions { Samples = 12_000_000_000, Threads = Silos };
        Estimate expected = default, actual = default;
        Usage local = Measure(() => expected = Model.MeanOfDeflection(options));
        Usage remote = Measure(() => actual = Model.MeanOfDeflection(options with { Cluster = cluster }));
        Console.WriteLine($"Samples               {options.Samples:N0}");
        Console.WriteLine($"Two local threads     {local.Seconds:F2} s");
        Console.WriteLine(
            $"Two one-thread silos  {remote.Seconds:F2} s, {local.Seconds / remote.Seconds:P1} of the local speed");
        Console.WriteLine($"Same bits             {actual == expected}");
        Report(remote, Silos);
        return actual == expected;
    }

    /// <summary>
    /// Measures a busy client. Each of many runs at once deals with each silo on its own, and sizes its items by time,
    /// so the client gets the traffic of that many more silos.
    /// </summary>
    public static void Client(Cluster cluster, bool quantiles)
    {
        const int Runs = 50;
        var options = new RunOptions { Samples = 1L << 60, Cluster = cluster, TimeLimit = TimeSpan.FromSeconds(25) };
        Task all = Task.WhenAll(Enumerable.Range(0, Runs).Select(Task (_) =>
            quantiles ? Model.QuantilesOfDeflectionAsync(options) : Model.MeanOfDeflectionAsync(options)));

        // By then the JIT compiler is done.
        Thread.Sleep(TimeSpan.FromSeconds(17));
        Report(Measure(() => Thread.Sleep(TimeSpan.FromSeconds(7))), Runs * Silos);
        all.Wait();
    }

    private static void Report(Usage usage, int silos)
    {
        double cost = usage.Processor / usage.Items, rate = usage.Items / usage.Seconds / silos;
        Console.WriteLine($"Work items            {usage.Items}, {rate:F1} a second for each of {silos} silos");
        Console.WriteLine(
            $"Client's processor    {usage.Processor / usage.Seconds:P1} of a core, {cost * 1e3:F2} ms an item");
    }

    private static Usage Measure(Action action)
    {
        long items = 0;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "mcdsl.cluster.items")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, count, _, _) => Interlocked.Add(ref items, count));
        listener.Start();

        (long started, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        action();
        return new(
            Stopwatch.GetElapsedTime(started).TotalSeconds,
            (Environment.CpuUsage.TotalTime - used).TotalSeconds,
            items);
    }

    private readonly record struct Usage(double Seconds, double Processor, long Items);
}

using System.Diagnostics;

namespace McDsl.Benchmarks;

/// <summary>Timings by a stopwatch, for what BenchmarkDotNet's method does not show.</summary>
internal static class PlainTimings
{
    /// <summary>The best of five runs with no warm-up, at the sizes and by the rule of the C++ figures.</summary>
    public static void BestOfFive()
    {
        (string Name, long Samples)[] workloads =
            [("integral", 1 << 24), ("tail", 1 << 24), ("borehole", 1 << 22), ("asian", 1 << 18)];
        foreach ((string name, long samples) in workloads)
        {
            Func<RunOptions, CancellationToken, Estimate> estimate = Workloads.Find(name);
            double best = double.PositiveInfinity;
            for (int run = 0; run < 5; run++)
            {
                long started = Stopwatch.GetTimestamp();
                estimate(new() { Samples = samples, Threads = 1 }, default);
                best = Math.Min(best, Stopwatch.GetElapsedTime(started).TotalNanoseconds / samples);
            }

            Console.WriteLine($"{name,-10}{best,10:F3} ns");
        }
    }

    /// <summary>How the speed changes over a process's first seconds.</summary>
    public static void FirstCalls(string workload)
    {
        Func<RunOptions, CancellationToken, Estimate> estimate = Workloads.Find(workload);
        var clock = Stopwatch.StartNew();
        estimate(new() { Samples = 10_000, Threads = 1 }, default);
        Console.WriteLine($"The first call, of 10,000 samples, took {clock.ElapsedMilliseconds} ms.");

        foreach (double end in new[] { 0.25, 0.5, 1, 2, 4 })
        {
            (double start, long samples) = (clock.Elapsed.TotalSeconds, 0);
            do
            {
                samples += estimate(new() { Samples = 1 << 20, Threads = 1 }, default).Samples;
            }
            while (clock.Elapsed.TotalSeconds < end);

            double now = clock.Elapsed.TotalSeconds;
            Console.WriteLine($"From {start:F2} to {now:F2} s, a sample took {(now - start) * 1e9 / samples:F2} ns.");
        }
    }
}

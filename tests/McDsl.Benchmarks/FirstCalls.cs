using System.Diagnostics;

namespace McDsl.Benchmarks;

/// <summary>Times a process's first calls, which BenchmarkDotNet's warm-up hides.</summary>
internal static class FirstCalls
{
    public static void Print(string workload)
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

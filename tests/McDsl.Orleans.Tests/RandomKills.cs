using System.Diagnostics;
using McDsl.Samples;

namespace McDsl.Tests;

/// <summary>
/// Kills any one or two of three silo processes at random moments of a run. It takes too long for a test.
/// </summary>
internal static class RandomKills
{
    public static async Task<int> Run(int rounds)
    {
        int wrong = 0;
        for (int round = 0; round < rounds; round++)
        {
            using var loopback = new LoopbackCluster();
            Process[] silos = [await loopback.StartSilo(), await loopback.StartSilo(), await loopback.StartSilo()];
            IClusterClient client = await loopback.Connect();
            var options = new RunOptions { Samples = 1_000_000, Seed = round, Cluster = client.AsCluster() };
            int[] victims = [.. Enumerable.Range(0, silos.Length).Shuffle().Take(Random.Shared.Next(1, 3))];
            int[] moments = Array.ConvertAll(victims, _ => Random.Shared.Next(2000));
            Task killing = Task.WhenAll(victims.Zip(moments, async (victim, moment) =>
            {
                await Task.Delay(moment);
                silos[victim].Kill();
            }));

            // Six threads sleep for 15 s in all, so every kill falls within the run.
            string estimator = round % 2 == 0 ? "QuantilesOfValue" : "MeanOfValue";
            long started = Stopwatch.GetTimestamp();
            string result = Results.Of(new Steady { Milliseconds = 10, Share = 0.0015 }, estimator, options);
            TimeSpan time = Stopwatch.GetElapsedTime(started);
            await killing;
            bool isSame = result == Steady.Locally(estimator, options);
            wrong += isSame ? 0 : 1;
            Console.WriteLine(
                $"{estimator}: killed silo {string.Join(" and ", victims)} at {string.Join(" and ", moments)} ms,"
                + $" ended at {time.TotalSeconds:F1} s, {(isSame ? "same" : "OTHER")} bits");
        }

        return wrong;
    }
}

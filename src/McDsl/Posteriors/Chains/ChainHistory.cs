using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>The moments of each chain's path in each pass after warm-up, and what they say of convergence.</summary>
internal sealed class ChainHistory(int chains, int traces)
{
    // R-hat² is about 1 + 1 / n, where n is the effective draws in half a chain; so this asks for ten of those.
    private const double MostRhat = 1.05;

    private readonly List<SampleMoments[]> _passes = [];

    public void Add(ChainStage stage, ReadOnlySpan<double> summary) => _passes.Add(Read(stage, summary));

    /// <summary>Judges the passes so far and a part of the next.</summary>
    /// <returns>
    /// Whether split R-hat is small for every score and for the log density; and the autocorrelation time of the
    /// output, or of the slowest score if the output has none.
    /// </returns>
    public (bool Agree, double Time) Judge(ChainStage stage, ReadOnlySpan<double> summary)
    {
        List<SampleMoments[]> passes = [.. _passes, Read(stage, summary)];
        double half = passes.Sum(pass => pass[0].Count) / 2, before = 0;
        var halves = new SampleMoments[2, chains * traces];
        foreach (SampleMoments[] pass in passes)
        {
            int side = before + (pass[0].Count / 2) <= half ? 0 : 1;
            before += pass[0].Count;
            for (int i = 0; i < pass.Length; i++)
            {
                halves[side, i].Add(pass[i]);
            }
        }

        (bool agree, double slowest, double time) = (true, 1, 1);
        for (int trace = 0; trace < traces; trace++)
        {
            (double rhat, time) = Compare(halves, trace);
            agree &= rhat <= MostRhat || trace == traces - 1;
            slowest = time > slowest ? time : slowest;
        }

        return (agree, double.IsFinite(time) ? Math.Max(1, time) : slowest);
    }

    private SampleMoments[] Read(ChainStage stage, ReadOnlySpan<double> summary)
    {
        var paths = new SampleMoments[chains * traces];
        for (int i = 0; i < paths.Length; i++)
        {
            paths[i] = stage.Path(summary, i / traces, i % traces);
        }

        return paths;
    }

    /// <summary>
    /// Gelman and Rubin's R-hat over the halves of the chains, and the time from the spread of whole ones.
    /// </summary>
    private (double Rhat, double Time) Compare(SampleMoments[,] halves, int trace)
    {
        SampleMoments all = default, halfMeans = default, chainMeans = default;
        (double within, double biasedWithin) = (0, 0);
        for (int place = trace; place < chains * traces; place += traces)
        {
            SampleMoments whole = default;
            for (int side = 0; side < 2 && halves[side, place] is { Count: > 0 } part; side++)
            {
                (within, biasedWithin) = (within + part.Variance, biasedWithin + (part.Squares / part.Count));
                halfMeans.Add(new() { Count = 1, Mean = part.Mean });
                whole.Add(part);
            }

            chainMeans.Add(new() { Count = Math.Min(1, whole.Count), Mean = whole.Mean });
            all.Add(whole);
        }

        double rhat = Math.Sqrt((biasedWithin + (halfMeans.Count * halfMeans.Variance)) / within);
        return (rhat, all.Count / chainMeans.Count * chainMeans.Variance / all.Variance);
    }
}

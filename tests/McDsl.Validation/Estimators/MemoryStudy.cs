using System.Diagnostics;
using MathNet.Numerics.Distributions;

namespace McDsl.Validation.Estimators;

/// <summary>
/// A billion samples must fit in little memory, and the tally's approximation must not show in the result.
/// </summary>
internal sealed class MemoryStudy : IStudy
{
    private const int MostMegabytes = 200;

    public string Name => "billion";

    public string Description => "Peak memory and accuracy of quantiles and a histogram from 1e9 samples: [threads]";

    public bool Run(string[] arguments)
    {
        int? threads = arguments is [var given] ? int.Parse(given, null) : null;
        var options = new RunOptions { Samples = 1_000_000_000, Threads = threads };
        QuantilesEstimate quantiles = new Growth().QuantilesOfY(options);
        HistogramEstimate histogram = new Growth().HistogramOfY(options);
        static double Errors(Estimate estimate, double exact) =>
            Math.Abs(estimate.Value - exact) / estimate.StandardError;
        static double Quantile(double p) => Math.Exp(Normal.InvCDF(0, Growth.Sigma, p));
        double worst = quantiles.Probabilities.Max(p => Errors(quantiles[p], Quantile(p)));
        double worstCdf = Enumerable.Range(-45, 91).Max(tenths =>
            Errors(histogram.Cdf(Math.Exp(Growth.Sigma * tenths / 10)), Normal.CDF(0, 1, tenths / 10.0)));
        using var process = Process.GetCurrentProcess();
        long megabytes = process.PeakWorkingSet64 / 1_000_000;
        Console.WriteLine(quantiles);
        Console.WriteLine($"Worst quantile: {worst:F1} standard errors. Worst of 91 points of the Cdf: {worstCdf:F1}.");
        Console.WriteLine($"Peak memory of the process: {megabytes} MB (at most {MostMegabytes})");
        return megabytes <= MostMegabytes && Math.Max(worst, worstCdf) < 4;
    }
}

namespace McDsl.Tests;

/// <summary>
/// Sleeps, so that a run lasts without needing a processor. <see cref="Locally"/> gives the same at once.
/// </summary>
[MonteCarlo(Vectorize = Vectorize.Never)]
internal sealed partial class Steady
{
    public int Milliseconds { get; init; }

    /// <summary>The share of samples that sleep.</summary>
    public double Share { get; init; } = 1;

    [Normal(0, 1)] public double X { get; set; }
    [Uniform(0, 1)] public double U { get; set; }

    public static string Locally(string estimator, RunOptions options) =>
        Results.Of(new Steady(), estimator, options with { Cluster = null, Checkpoint = null, Progress = null });

    [Mean, Quantiles(0.9)]
    public double Value()
    {
        if (Milliseconds > 0 && U < Share)
        {
            Thread.Sleep(Milliseconds);
        }

        return Math.Exp(X) + U;
    }
}

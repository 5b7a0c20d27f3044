namespace McDsl.Samples;

/// <summary>Calibrates a spring's compliance from five measured extensions, and predicts a sixth.</summary>
[MonteCarlo, Posterior(nameof(LogLikelihood)), Metropolis]
public partial class Posterior
{
    private const double Noise = 0.2;

    public double[] Loads { get; init; } = [10, 20, 30, 40, 50];
    public double[] Extensions { get; init; } = [4.3, 8.1, 12.6, 16.4, 20.9];

    [Normal(0.5, 0.1)]
    public double Compliance { get; set; }

    public double LogLikelihood()
    {
        double sum = 0;
        for (int i = 0; i < Loads.Length; i++)
        {
            double residual = (Extensions[i] - (Compliance * Loads[i])) / Noise;
            sum -= residual * residual / 2;
        }

        return sum;
    }

    [Mean, Quantiles(0.95)]
    public double ExtensionAt80() => Compliance * 80;

    public static void Run()
    {
        var spring = new Posterior();
        Estimate mean = spring.MeanOfExtensionAt80();
        Distribution exact = spring.Exact();
        Show.Estimates(
            new("Mean extension at a load of 80", mean, exact.Mean),
            new("Its 95 % quantile", spring.QuantilesOfExtensionAt80()[0.95], exact.Quantile(0.95)));
        Show.Text($"The chains are worth {mean.EffectiveSamples:N0} independent draws.");
    }

    /// <summary>
    /// A normal prior and normal noise give a normal posterior, whose precision is the sum of theirs.
    /// </summary>
    private Distribution Exact()
    {
        double precision = (1 / (0.1 * 0.1)) + (Loads.Sum(load => load * load) / (Noise * Noise));
        double products = Loads.Zip(Extensions, (load, extension) => load * extension).Sum();
        double pull = (0.5 / (0.1 * 0.1)) + (products / (Noise * Noise));
        return Distribution.Normal(80 * pull / precision, 80 / Math.Sqrt(precision));
    }
}

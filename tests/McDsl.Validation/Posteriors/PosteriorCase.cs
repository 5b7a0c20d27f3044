namespace McDsl.Validation.Posteriors;

/// <summary>A model whose output has a known law under its posterior.</summary>
[MonteCarlo, Posterior(nameof(LogLikelihood))]
internal abstract partial class PosteriorCase
{
    public abstract Distribution Exact { get; }

    /// <summary>
    /// Whether its intervals must reach their level. Otherwise they may miss, but seldom with no warning.
    /// </summary>
    public virtual bool IsRegular => true;

    public double Threshold { get; set; }

    public abstract double LogLikelihood();

    [Mean, Moments, Quantiles(0.95), Histogram]
    public abstract double Y();

    [Probability]
    public bool Above() => Y() > Threshold;

    protected static double Square(double x) => x * x;

    /// <summary>The posterior for a normal prior about 0, and one observation with a normal error.</summary>
    protected static Distribution Updated(double prior, double observed, double error)
    {
        double gain = Square(prior) / (Square(prior) + Square(error));
        return Distribution.Normal(gain * observed, error * Math.Sqrt(gain));
    }

    protected static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>Of independent values about 0, up to a constant.</summary>
    protected static double LogNormalDensity(double[] values, double logVariance)
    {
        double squares = 0;
        foreach (double value in values)
        {
            squares += value * value;
        }

        return -0.5 * ((squares * Math.Exp(-logVariance)) + (values.Length * logVariance));
    }
}

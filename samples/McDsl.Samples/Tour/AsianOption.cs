namespace McDsl.Samples;

/// <summary>
/// The option on the geometric average has a closed form and moves with the real one: a fine control.
/// </summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public sealed partial class AsianOption : AsianCall
{
    [Mean, ControlVariate(nameof(GeometricPayoff), nameof(GeometricPrice))]
    public double Controlled() => Payoff();

    [Mean, QuasiRandom]
    public double Sobol() => Payoff();

    [Mean, QuasiRandom, ControlVariate(nameof(GeometricPayoff), nameof(GeometricPrice))]
    public double Both() => Payoff();

    public static void Run()
    {
        var option = new AsianOption();
        var options = new RunOptions { Samples = 1 << 17 };
        Show.Estimates(
            new("Plain", option.MeanOfPayoff(options), Exact),
            new("Sobol points", option.MeanOfSobol(options), Exact),
            new("Control variate", option.MeanOfControlled(options), Exact),
            new("Both", option.MeanOfBoth(options), Exact));
    }

    private double GeometricPayoff()
    {
        double drift = (Rate - Volatility * Volatility / 2) / Steps, logPrice = 0, total = 0;
        foreach (double shock in Shocks)
        {
            logPrice += drift + Volatility / Math.Sqrt(Steps) * shock;
            total += logPrice;
        }

        return Math.Exp(-Rate) * Math.Max(Spot * Math.Exp(total / Steps) - Strike, 0);
    }

    /// <summary>The geometric average is lognormal, so Black and Scholes's formula applies.</summary>
    private double GeometricPrice()
    {
        double n = Steps, mean = Math.Log(Spot) + (Rate - Volatility * Volatility / 2) * (n + 1) / (2 * n);
        double deviation = Volatility * Math.Sqrt((n + 1) * (2 * n + 1) / 6) / n;
        double d = (mean - Math.Log(Strike)) / deviation, forward = Math.Exp(mean + deviation * deviation / 2);
        Distribution normal = Distribution.Normal(0, 1);
        return Math.Exp(-Rate) * (forward * normal.Cdf(d + deviation) - Strike * normal.Cdf(d));
    }
}

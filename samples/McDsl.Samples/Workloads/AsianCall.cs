namespace McDsl.Samples;

/// <summary>A call option on a share's average price over one year.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class AsianCall
{
    public const double Exact = 5.8368;

    public double Spot { get; init; } = 100;
    public double Strike { get; init; } = 100;
    public double Rate { get; init; } = 0.05;
    public double Volatility { get; init; } = 0.2;
    public int Steps { get; init; } = 64;

    [Normal(0, 1, Count = nameof(Steps))]
    public double[] Shocks { get; set; } = [];

    [Mean]
    public double Payoff()
    {
        double dt = 1.0 / Steps;
        double drift = (Rate - Volatility * Volatility / 2) * dt;
        double price = Spot, total = 0;
        foreach (double shock in Shocks)
        {
            price *= Math.Exp(drift + Volatility * Math.Sqrt(dt) * shock);
            total += price;
        }

        return Math.Exp(-Rate) * Math.Max(total / Steps - Strike, 0);
    }
}

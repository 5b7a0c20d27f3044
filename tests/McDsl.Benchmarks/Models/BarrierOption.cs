namespace McDsl.Benchmarks;

/// <summary>A loop with an early exit: a call option that dies when the price falls to a barrier.</summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class BarrierOption
{
    [Normal(0, 1, Count = 32)]
    public double[] Shocks { get; set; } = new double[32];

    [Mean]
    public double Payoff()
    {
        double price = 100;
        for (int step = 0; step < Shocks.Length; step++)
        {
            price *= Math.Exp(0.001 + 0.035 * Shocks[step]);
            if (price < 85)
            {
                return 0;
            }
        }

        return price > 100 ? price - 100 : 0;
    }
}

// Whole models as their authors would write them, in which many constructs meet.

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Heston
{
    [Normal(0, 1, Count = 4)] public double[] Z = [], W = [];
    public DateTime Start = new(2030, 1, 1), End = new(2031, 1, 1);

    private double Years => (End - Start).TotalDays / 365.25;

    [Mean]
    public double Price()
    {
        var state = (Price: 100.0, Variance: 0.04);
        for (var i = 0; i < Z.Length; ++i) state = Step(state, i, Years / Z.Length);
        return state.Price;
    }

    private (double Price, double Variance) Step((double Price, double Variance) state, int i, double dt)
    {
        double variance = Math.Max(state.Variance, 0), spread = Math.Sqrt(variance * dt);
        return (
            state.Price * Math.Exp(-0.5 * variance * dt + spread * Z[i]),
            state.Variance + 1.5 * (0.04 - variance) * dt + 0.5 * spread * (-0.6 * Z[i] + 0.8 * W[i]));
    }
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class Autocallable
{
    [Normal(0, 1, Count = 3)] public double[] Z = [];
    public Protection Kind = Protection.Barrier;
    public IReadOnlyList<Observation> Dates { get; } = [new(1, 5m), new(0.95, 5.5m, true), new(0.9, 6m, false)];

    public enum Protection : byte { Full, Barrier }

    [Mean]
    public double Payoff()
    {
        double level = 1, owed = 0;
        int year = 0;
        foreach (var date in Dates)
        {
            level *= Math.Exp(0.2 * Z[year++]);
            if (date.HasMemory == true) owed += (double)date.Coupon;
            else if (date.HasMemory ?? true) owed = 1;
            if (level >= date.Trigger) return (100 + owed) * Math.Exp(-0.03 * year);
        }

        return Kind switch { Protection.Barrier when level < 0.7 => 100 * level, _ => 100 };
    }

    public sealed record Observation(double Trigger, decimal Coupon, bool? HasMemory = null);
}

[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class ReadOnlyParameters
{
    [Normal(0, 1)] public double X;
    public Leg Near { get; init; } = new(1, 2);
    public Leg Far { get; init; } = new(3, 4);

    [Mean] public double OmittedNullable() => Capped(X) + Capped(X, 0.5);

    [Mean]
    public double PairOfRecords()
    {
        var (near, far) = (Near, Far);
        return near.Amount * X + far.Time;
    }

    private static double Capped(double value, double? cap = null) => cap is { } most ? Math.Min(value, most) : value;

    public record Leg(double Amount, double Time);
}
